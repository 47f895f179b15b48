package lptest

func (d *draft) anyRow() int { return d.random.IntN(len(d.rows)) }

func (d *draft) anyCol() int { return d.random.IntN(len(d.cols)) }

// addDependencies replaces the last third of the rows and a fifth of the columns by sums of earlier
// ones. Most of the rows involved become equations.
func (d *draft) addDependencies() {
	free := len(d.cols) - len(d.cols)/5
	for j := free; j < len(d.cols); j++ {
		first, second, weight := d.random.IntN(free), d.random.IntN(free), d.coefficient()
		for _, row := range d.a {
			row[j] = row[first] + weight*row[second]
		}
	}
	free = max(1, 2*len(d.rows)/3)
	for i := free; i < len(d.rows); i++ {
		first, second, weight := d.random.IntN(free), d.random.IntN(free), d.coefficient()
		for j := range d.cols {
			d.a[i][j] = d.a[first][j] + weight*d.a[second][j]
		}
		if d.chance(0.8) {
			d.rows[i].equation, d.rows[first].equation, d.rows[second].equation = true, true, true
		}
	}
}

// addStructure rewrites random rows and columns into the shapes that presolve looks for. A later
// change may spoil an earlier one, which makes for reductions that only appear after others.
func (d *draft) addStructure() {
	for range 1 + d.random.IntN(len(d.rows)+len(d.cols)/2) {
		i, j := d.anyRow(), d.anyCol()
		switch d.random.IntN(9) {
		case 0:
			d.shortenRow(i, d.random.IntN(2))
		case 1, 2:
			d.shortenRow(i, 2)
			d.rows[i].equation = d.chance(0.7)
		case 3:
			d.shortenRow(i, 3)
			d.forcing = append(d.forcing, i)
		case 4:
			d.shortenColumn(j, d.random.IntN(3))
		case 5, 6:
			// A slack, often in an equation.
			d.shortenColumn(j, 0)
			d.a[i][j] = d.coefficient()
			d.rows[i].equation = d.chance(0.5)
		case 7:
			other, factor := d.anyRow(), d.sign()*d.between(1, 3)
			for k, v := range d.a[other] {
				d.a[i][k] = factor * v
			}
		case 8:
			other, factor := d.anyCol(), d.sign()*d.between(1, 3)
			for _, row := range d.a {
				row[j] = factor * row[other]
			}
		}
	}
}

// shortenRow gives row i at most so many entries.
func (d *draft) shortenRow(i, entries int) {
	clear(d.a[i])
	for range entries {
		d.a[i][d.anyCol()] = d.coefficient()
	}
}

// shortenColumn gives column j at most so many entries.
func (d *draft) shortenColumn(j, entries int) {
	for _, row := range d.a {
		row[j] = 0
	}
	for range entries {
		d.a[d.anyRow()][j] = d.coefficient()
	}
}
