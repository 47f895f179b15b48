* The factory of seasons.mps with orders that it cannot fill: the model is
* infeasible. The second and third quarters need 315 units together, but can make
* only 260 and start with at most 50 in stock. The proof that solve prints names
* those two quarters.
NAME          overbooked
ROWS
 N  cost
 E  demand1
 E  demand2
 E  demand3
 E  demand4
COLUMNS
    make1     cost      20             demand1   1
    extra1    cost      27             demand1   1
    stock1    cost      3              demand1   -1
    stock1    demand2   1
    make2     cost      20             demand2   1
    extra2    cost      27             demand2   1
    stock2    cost      3              demand2   -1
    stock2    demand3   1
    make3     cost      20             demand3   1
    extra3    cost      27             demand3   1
    stock3    cost      3              demand3   -1
    stock3    demand4   1
    make4     cost      20             demand4   1
    extra4    cost      27             demand4   1
RHS
    RHS       demand1   70             demand2   140
    RHS       demand3   175            demand4   110
BOUNDS
 UP BND       make1     100
 UP BND       extra1    30
 UP BND       stock1    50
 UP BND       make2     100
 UP BND       extra2    30
 UP BND       stock2    50
 UP BND       make3     100
 UP BND       extra3    30
 UP BND       stock3    50
 UP BND       make4     100
 UP BND       extra4    30
ENDATA
