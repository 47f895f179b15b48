NAME          seasons
 UL make1     _dummy_
 XL stock1    demand1
 UL make2     _dummy_
 XL stock2    demand2
 UL make3     _dummy_
 XL extra3    demand3
 UL make4     _dummy_
 XL extra4    demand4
ENDATA
