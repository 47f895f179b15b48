* The cheapest tonne of animal feed from five ingredients, with invented prices
* and contents. A variable is an ingredient's share; the contents are in percent.
*
* The mix needs at least 18% protein, at most 5% fibre, at least 3% fat, and from
* 0.8% to 1.2% calcium: that last row is a ranged one. No more than a quarter may
* be bran.
NAME          feed
ROWS
 N  cost
 E  weight
 G  protein
 L  fibre
 G  fat
 G  calcium
COLUMNS
    maize     cost      210            weight    1
    maize     protein   9              fibre     2
    maize     fat       4              calcium   0.02
    barley    cost      190            weight    1
    barley    protein   11             fibre     5
    barley    fat       2              calcium   0.06
    soymeal   cost      420            weight    1
    soymeal   protein   46             fibre     4
    soymeal   fat       2              calcium   0.3
    bran      cost      150            weight    1
    bran      protein   16             fibre     11
    bran      fat       4              calcium   0.13
    lime      cost      60             weight    1
    lime      calcium   38
RHS
    RHS       weight    1              protein   18
    RHS       fibre     5              fat       3
    RHS       calcium   0.8
RANGES
    RNG       calcium   0.4
BOUNDS
 UP BND       bran      0.25
ENDATA
