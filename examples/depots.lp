\ Which depots to open, and which of them serves each town, at the least cost.
Minimize
 cost: 120 open_north + 90 open_centre + 100 open_south
   + 2 north_a + 4 north_b + 7 north_c
   + 4 centre_a + 3 centre_b + 4 centre_c
   + 8 south_a + 5 south_b + 2 south_c
Subject To
 town_a: north_a + centre_a + south_a = 30
 town_b: north_b + centre_b + south_b = 20
 town_c: north_c + centre_c + south_c = 25
 north: north_a + north_b + north_c - 60 open_north <= 0
 centre: centre_a + centre_b + centre_c - 50 open_centre <= 0
 south: south_a + south_b + south_c - 45 open_south <= 0
Binary
 open_north open_centre open_south
End
