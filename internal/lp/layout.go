package lp

import "slices"

// A Numbering relates the places of rows, or of columns, to identities that outlast the removal of others.
// Identities count from 0 in the order of adding. A Numbering is a value that never changes, and holds for
// lines that are added later. In the zero Numbering, each line's identity is its place.
type Numbering struct {
	kept    []int // the identities at the first places; the rest follow on from all that were given out
	removed int
}

// ID returns the identity of the line at a place.
func (n *Numbering) ID(place int) int {
	if place < len(n.kept) {
		return n.kept[place]
	}
	return place + n.removed
}

// Place returns the place of the line with an identity, or -1 if it has been removed.
func (n *Numbering) Place(id int) int {
	if n.removed == 0 {
		return id
	}
	return n.search(id)
}

// search is the rare case of Place, kept apart so that the usual one is inlined.
func (n *Numbering) search(id int) int {
	if place := id - n.removed; place >= len(n.kept) {
		return place
	}
	if place, found := slices.BinarySearch(n.kept, id); found {
		return place
	}
	return -1
}

// without returns the numbering after the marked lines, of all that there are, have been removed.
func (n *Numbering) without(drop []bool) Numbering {
	next := Numbering{kept: make([]int, 0, len(drop)), removed: n.removed}
	for place, dropped := range drop {
		if dropped {
			next.removed++
		} else {
			next.kept = append(next.kept, n.ID(place))
		}
	}
	return next
}

// RemovedBy marks those of the first count lines that a later numbering lacks. It returns nil if there are none.
func (n *Numbering) RemovedBy(later *Numbering, count int) []bool {
	if later.removed == n.removed {
		return nil
	}
	drop := make([]bool, count)
	for place := range drop {
		drop[place] = later.Place(n.ID(place)) < 0
	}
	if !slices.Contains(drop, true) {
		return nil
	}
	return drop
}

// Layout is what it takes to tell, of a model at two times, which rows, columns and coefficients have stayed.
type Layout struct {
	Rows, Cols Numbering
	// Rewrites counts the changes of single coefficients.
	Rewrites int
}

// Edits counts the removals and the changes of coefficients.
func (l *Layout) Edits() int { return l.Rows.removed + l.Cols.removed + l.Rewrites }

// Without removes the marked elements of s in place. Either slice may be the longer.
func Without[T any](s []T, drop []bool) []T {
	kept := s[:0]
	for k, v := range s {
		if k >= len(drop) || !drop[k] {
			kept = append(kept, v)
		}
	}
	return kept
}
