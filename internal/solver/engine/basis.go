package engine

import "github.com/simplex/simplex/internal/lp"

// mirror turns the position of a row's activity into that of its slack, and back.
func mirror(p lp.Position) lp.Position {
	if p == lp.AtLower || p == lp.AtUpper {
		return lp.AtLower + lp.AtUpper - p
	}
	return p
}

// reported returns the position of variable j in the terms of the problem. A fixed variable is at the bound
// that its reduced cost presses on.
func (s *model) reported(j int, p lp.Position, reducedCost float64) lp.Position {
	if p != lp.Basic && s.trueLower[j] == s.trueUpper[j] {
		if p = lp.AtLower; reducedCost < 0 {
			p = lp.AtUpper
		}
	}
	if j >= s.n {
		return mirror(p)
	}
	return p
}

// Basis returns the current basis.
func (e *Engine) Basis() lp.Basis {
	all := make([]lp.Position, e.m+e.n)
	for j, p := range e.position {
		all[j] = e.reported(j, p, e.reducedCost[j])
	}
	return lp.Basis{Col: all[:e.n:e.n], Row: all[e.n:]}
}

// SetBasis makes b, which has the problem's shape, the start of the next Solve. If it has too many or
// too few basic variables, or is singular, slacks make up for that.
func (e *Engine) SetBasis(b lp.Basis) {
	copy(e.position, b.Col)
	for i, p := range b.Row {
		e.position[e.n+i] = mirror(p)
	}
	e.adoptPositions()
	e.warm = true
}

// adoptPositions lists the basic variables after e.position has been rewritten.
func (e *Engine) adoptPositions() {
	basic := e.basic[:0]
	for j, p := range e.position {
		if p == lp.Basic && len(basic) < e.m {
			basic = append(basic, int32(j))
		} else if p == lp.Basic {
			e.position[j] = lp.AtLower
		}
	}
	for j := e.n; len(basic) < e.m; j++ {
		if e.position[j] != lp.Basic {
			basic = append(basic, int32(j))
		}
	}
	for _, j := range basic {
		e.position[j], e.value[j], e.move[j] = lp.Basic, 0, 0
	}
	e.factored = false
	e.row.invalidate()
}
