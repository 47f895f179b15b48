package kernel

// RatioFilter picks out of a pivot row the variables that may limit a dual step.
type RatioFilter struct {
	Sign     float64 // the direction of the step, ±1
	MaxStep  float64 // a step that is known to be too long
	MinPivot float64
}

// Keeps reports whether a variable with pivot a = Sign·move·alpha exceeds MinPivot and has its
// breakpoint move·dual/a within MaxStep.
func (f *RatioFilter) Keeps(alpha, dual float64, move int8) bool {
	a := f.Sign * float64(move) * alpha
	return One(a > f.MinPivot)&One(float64(move)*dual <= f.MaxStep*a) != 0
}

// Select lists the indices that the filter keeps in index, which has room for len(alpha) of them.
func (f *RatioFilter) Select(index []int32, alpha, dual []float64, move []int8) []int32 {
	n := len(alpha)
	index, dual, move = index[:n], dual[:n], move[:n]
	count, done := 0, 0
	if useAVX2 {
		done = n &^ 7
		count = selectAVX2(f, index, alpha[:done], dual, move)
	}
	return index[:f.selectGo(index, count, alpha, dual, move, done)]
}

// selectGo continues a list of count indices with those kept from alpha[from:].
func (f *RatioFilter) selectGo(index []int32, count int, alpha, dual []float64, move []int8, from int) int {
	for j := from; j < len(alpha); j++ {
		if f.Keeps(alpha[j], dual[j], move[j]) {
			index[count] = int32(j)
			count++
		}
	}
	return count
}

// Rows is what steepest-edge pricing knows of its candidates: the basic values in the dual method, and the
// reduced costs, which are the rows of the dual problem, in the primal.
type Rows struct {
	Value, Lower, Upper, Weight []float64
	Merit                       []float32
	Tolerance                   float64
}

// EdgeStep describes a pivot to Rows.
type EdgeStep struct {
	Step      float64 // the values move by −Step·column
	Square    float64 // the weights gain column·(Square·column + Cross·tau)
	Cross     float64
	MinWeight float64
}

// Merits are kept within what a float32 holds, so that no infeasibility rounds to none.
const (
	minMerit = 1e-37
	maxMerit = 1e37
)

// Merit returns violation²/weight, or zero if the violation is within tolerance.
func Merit(violation, weight, tolerance float64) float32 {
	if !(violation > tolerance) {
		return 0
	}
	merit := violation*violation/weight + minMerit
	if !(merit < maxMerit) {
		return maxMerit
	}
	return float32(merit)
}

// MeritOf returns the merit of row i as its value and weight stand.
func (r *Rows) MeritOf(i int32) float32 {
	v := r.Value[i]
	violation := r.Lower[i] - v
	if above := v - r.Upper[i]; above > r.Tolerance {
		violation = above
	}
	return Merit(violation, r.Weight[i], r.Tolerance)
}

// Move updates the value and weight of row i, given its entries of the pivot column and of tau.
func (r *Rows) Move(s *EdgeStep, i int32, column, tau float64) {
	r.Value[i] -= s.Step * column
	weight := r.Weight[i] + column*(s.Square*column+s.Cross*tau)
	if !(weight > s.MinWeight) {
		weight = s.MinWeight
	}
	r.Weight[i] = weight
}

// MoveAll updates the value, weight and merit of every row.
func (r *Rows) MoveAll(s *EdgeStep, column, tau []float64) {
	n := len(r.Value)
	column, tau = column[:n], tau[:n]
	done := 0
	if useAVX2 {
		done = n &^ 3
		moveAllAVX2(r, s, column[:done], tau)
	}
	r.moveAllGo(s, column, tau, done)
}

func (r *Rows) moveAllGo(s *EdgeStep, column, tau []float64, from int) {
	for i := int32(from); int(i) < len(column); i++ {
		r.Move(s, i, column[i], tau[i])
		r.Merit[i] = r.MeritOf(i)
	}
}
