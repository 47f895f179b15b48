package lp

// Model is what the public Model is made of. Its fields are unexported so that the public type shows
// none of them.
type Model struct {
	problem Problem
}

// NewModel returns a model that takes over p.
func NewModel(p *Problem) *Model { return &Model{problem: *p} }

// Problem returns the model's data. It is a view, not a copy.
func (m *Model) Problem() *Problem { return &m.problem }
