NAME          MODEL     FREE
ROWS
 N  cost
 E  town_a
 E  town_b
 E  town_c
 L  north
 L  centre
 L  south
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    open_north cost              120   north              -60
    open_centre cost              90   centre             -50
    open_south cost              100   south              -45
    MARKER    'MARKER'                 'INTEND'
    north_a   cost                 2   town_a               1
    north_a   north                1
    north_b   cost                 4   town_b               1
    north_b   north                1
    north_c   cost                 7   town_c               1
    north_c   north                1
    centre_a  cost                 4   town_a               1
    centre_a  centre               1
    centre_b  cost                 3   town_b               1
    centre_b  centre               1
    centre_c  cost                 4   town_c               1
    centre_c  centre               1
    south_a   cost                 8   town_a               1
    south_a   south                1
    south_b   cost                 5   town_b               1
    south_b   south                1
    south_c   cost                 2   town_c               1
    south_c   south                1
RHS
    RHS       town_a              30   town_b              20
    RHS       town_c              25
BOUNDS
 UP BND       open_north           1
 UP BND       open_centre          1
 UP BND       open_south           1
ENDATA
