* A factory plans four quarters. In each it can make 100 units at 20 apiece and 30
* extra on overtime at 27, and carry up to 50 into the next quarter at 3 apiece.
* Demand peaks in the third quarter, so it pays to build stock ahead of it.
NAME          seasons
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
    RHS       demand1   70             demand2   90
    RHS       demand3   165            demand4   110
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
