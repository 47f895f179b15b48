package lp_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/simplex/simplex/gonum/lp"
)

// Two depots with 30 and 20 crates serve two shops that want 25 each. The fourth equation follows from
// the other three, as it does in every balanced transport problem; gonum calls that singular.
func ExampleSimplex() {
	cost := []float64{4, 6, 5, 3}
	a := mat.NewDense(4, 4, []float64{
		1, 1, 0, 0,
		0, 0, 1, 1,
		1, 0, 1, 0,
		0, 1, 0, 1,
	})
	least, x, err := lp.Simplex(cost, a, []float64{30, 20, 25, 25}, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g at %.4g\n", least, x)
	// Output: 190 at [25 5 0 20]
}

// Minimize x + y subject to x ≥ −3 and x − y ≤ 1, where both may be negative.
func ExampleConvert() {
	g := mat.NewDense(2, 2, []float64{
		-1, 0,
		1, -1,
	})
	c, a, b := lp.Convert([]float64{1, 1}, g, []float64{3, 1}, nil, nil)
	least, z, err := lp.Simplex(c, a, b, 0, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g at x = %.4g, y = %.4g\n", least, z[0]-z[2], z[1]-z[3])
	// Output: -7 at x = -3, y = -4
}
