package format

import "github.com/simplex/simplex/internal/lp"

// These functions get and set the numbers of a problem together with their exact values.

func rowLower(p *lp.Problem, i int32) number {
	return numberAt(p, lp.Place{Field: lp.FieldRowLower, Row: i}, p.RowLower[i])
}

func rowUpper(p *lp.Problem, i int32) number {
	return numberAt(p, lp.Place{Field: lp.FieldRowUpper, Row: i}, p.RowUpper[i])
}

func setRowLower(p *lp.Problem, i int32, n number) {
	p.RowLower[i] = n.store(p, lp.Place{Field: lp.FieldRowLower, Row: i})
}

func setRowUpper(p *lp.Problem, i int32, n number) {
	p.RowUpper[i] = n.store(p, lp.Place{Field: lp.FieldRowUpper, Row: i})
}

func setColLower(p *lp.Problem, j int32, n number) {
	p.ColLower[j] = n.store(p, lp.Place{Field: lp.FieldColLower, Col: j})
}

func setColUpper(p *lp.Problem, j int32, n number) {
	p.ColUpper[j] = n.store(p, lp.Place{Field: lp.FieldColUpper, Col: j})
}

func colLower(p *lp.Problem, j int32) number {
	return numberAt(p, lp.Place{Field: lp.FieldColLower, Col: j}, p.ColLower[j])
}

func colUpper(p *lp.Problem, j int32) number {
	return numberAt(p, lp.Place{Field: lp.FieldColUpper, Col: j}, p.ColUpper[j])
}

func cost(p *lp.Problem, j int32) number {
	return numberAt(p, lp.Place{Field: lp.FieldCost, Col: j}, p.Cost[j])
}

func offset(p *lp.Problem) number { return numberAt(p, lp.Place{Field: lp.FieldOffset}, p.Offset) }

func entry(p *lp.Problem, i, j int32, v float64) number {
	return numberAt(p, lp.Place{Field: lp.FieldEntry, Row: i, Col: j}, v)
}
