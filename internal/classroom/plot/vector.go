package plot

import (
	"math"
	"math/big"
)

func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }
func abs(a *big.Rat) *big.Rat    { return new(big.Rat).Abs(a) }

func same(a, b *big.Rat) bool { return a.Cmp(b) == 0 }

func greater(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

func lesser(a, b *big.Rat) *big.Rat {
	if a.Cmp(b) > 0 {
		return b
	}
	return a
}

// toFloat rounds a, and keeps it so far from infinity that products of such numbers are finite.
func toFloat(a *big.Rat) float64 {
	const huge = 1e12
	v, _ := a.Float64()
	return min(max(v, -huge), huge)
}

// A vector is a point or a direction in the model's variables. With two of them, the third is zero.
type vector [3]*big.Rat

func vectorOf(values []*big.Rat) vector {
	v := vector{new(big.Rat), new(big.Rat), new(big.Rat)}
	copy(v[:], values)
	return v
}

// axis returns the unit vector of variable j.
func axis(j int) vector {
	v := vectorOf(nil)
	v[j].SetInt64(1)
	return v
}

func (v vector) plus(u vector) vector {
	return vector{add(v[0], u[0]), add(v[1], u[1]), add(v[2], u[2])}
}

func (v vector) times(t *big.Rat) vector { return vector{mul(v[0], t), mul(v[1], t), mul(v[2], t)} }

func (v vector) negated() vector { return vector{neg(v[0]), neg(v[1]), neg(v[2])} }

func (v vector) dot(u vector) *big.Rat {
	sum := new(big.Rat)
	for j := range v {
		if v[j].Sign() != 0 && u[j].Sign() != 0 {
			sum.Add(sum, mul(v[j], u[j]))
		}
	}
	return sum
}

func (v vector) cross(u vector) (w vector) {
	for j := range w {
		a, b := (j+1)%3, (j+2)%3
		w[j] = sub(mul(v[a], u[b]), mul(v[b], u[a]))
	}
	return w
}

func (v vector) isZero() bool { return v[0].Sign() == 0 && v[1].Sign() == 0 && v[2].Sign() == 0 }

// key is equal for equal vectors.
func (v vector) key() string {
	return v[0].RatString() + " " + v[1].RatString() + " " + v[2].RatString()
}

// A spot is a point or a direction in the coordinates of a window, which is the unit cube.
type spot [3]float64

func (a spot) plus(b spot) spot     { return spot{a[0] + b[0], a[1] + b[1], a[2] + b[2]} }
func (a spot) minus(b spot) spot    { return a.plus(b.times(-1)) }
func (a spot) times(t float64) spot { return spot{a[0] * t, a[1] * t, a[2] * t} }
func (a spot) dot(b spot) float64   { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a spot) length() float64      { return math.Sqrt(a.dot(a)) }
func (a spot) unit() spot           { return a.times(1 / a.length()) }

func (a spot) towards(b spot, t float64) spot { return a.plus(b.minus(a).times(t)) }

func (a spot) cross(b spot) spot {
	return spot{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

func centroid(spots []spot) (c spot) {
	for _, s := range spots {
		c = c.plus(s.times(1 / float64(len(spots))))
	}
	return c
}

// A pixel is a point or a direction in the picture, where y runs down.
type pixel struct{ x, y float64 }

func (p pixel) plus(q pixel) pixel    { return pixel{p.x + q.x, p.y + q.y} }
func (p pixel) minus(q pixel) pixel   { return pixel{p.x - q.x, p.y - q.y} }
func (p pixel) times(t float64) pixel { return pixel{p.x * t, p.y * t} }
func (p pixel) dot(q pixel) float64   { return p.x*q.x + p.y*q.y }
func (p pixel) length() float64       { return math.Hypot(p.x, p.y) }

// across returns p turned by a right angle, clockwise as seen.
func (p pixel) across() pixel { return pixel{-p.y, p.x} }

func (p pixel) towards(q pixel, t float64) pixel { return p.plus(q.minus(p).times(t)) }

// unit returns the direction of p, or rightwards if it has none.
func (p pixel) unit() pixel {
	if length := p.length(); length > 0 {
		return p.times(1 / length)
	}
	return pixel{1, 0}
}

func heading(angle float64) pixel { return pixel{math.Cos(angle), math.Sin(angle)} }
