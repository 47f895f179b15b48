package standard

// A Point is a solution of a Form that need not be a vertex. Its slices run over the columns and then the slacks.
type Point struct {
	*Form
	Value, ReducedCost []float64
	// Weight is the distance of a variable from its nearer bound, over the multiplier of that bound, each in its
	// typical size. Near an optimum it is far above 1 for a variable that ends between its bounds, and far below
	// for one that ends on a bound.
	Weight []float64
}
