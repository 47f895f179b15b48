* Three mills ship flour to four towns at the least cost. The variable north_A is
* the tonnes sent from the north mill to town A.
*
* The dual of a town is what one more tonne delivered there would cost. That of a
* mill is the change in cost from one more tonne of capacity: zero or a saving.
NAME          transport
ROWS
 N  cost
 L  north
 L  east
 L  south
 G  town_A
 G  town_B
 G  town_C
 G  town_D
COLUMNS
    north_A   cost      4              north     1
    north_A   town_A    1
    north_B   cost      6              north     1
    north_B   town_B    1
    north_C   cost      9              north     1
    north_C   town_C    1
    north_D   cost      8              north     1
    north_D   town_D    1
    east_A    cost      7              east      1
    east_A    town_A    1
    east_B    cost      3              east      1
    east_B    town_B    1
    east_C    cost      5              east      1
    east_C    town_C    1
    east_D    cost      9              east      1
    east_D    town_D    1
    south_A   cost      9              south     1
    south_A   town_A    1
    south_B   cost      8              south     1
    south_B   town_B    1
    south_C   cost      4              south     1
    south_C   town_C    1
    south_D   cost      5              south     1
    south_D   town_D    1
RHS
    RHS       north     140            east      80
    RHS       south     90             town_A    60
    RHS       town_B    70             town_C    85
    RHS       town_D    55
ENDATA
