* A workshop makes chairs and tables. A chair earns 3 and takes 2 boards of wood
* and 2 hours of labour; a table earns 4 and takes 4 boards and 2 hours. There are
* 120 boards and 80 hours.
*
* The best plan is 20 of each, for 140. The duals say that one more board would
* earn 0.5, and one more hour 1.
NAME          workshop
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  labour
COLUMNS
    chairs    profit    3
    chairs    wood      2              labour    2
    tables    profit    4
    tables    wood      4              labour    2
RHS
    RHS       wood      120            labour    80
ENDATA
