package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// costPerturbation is the relative size of the random changes that keep reduced costs from tying.
	costPerturbation = 5e-6
	// slackPerturbation is the same for the slacks. Any more only makes work for the clean-up.
	slackPerturbation = 1e-12
	// rebound is the share of its violation by which a shifted reduced cost is put on the right side.
	// Many that were all left within the tolerance of zero would tie, and stall the method.
	rebound = 0.1
)

// perturbCosts changes each cost a little, in the direction that favours dual feasibility.
func (d *dual) perturbCosts() {
	largest := 0.0
	for _, c := range d.cost[:d.n] {
		if c = math.Abs(c); c > largest {
			largest = c
		}
	}
	if largest > 100 {
		largest = math.Sqrt(math.Sqrt(largest))
	}
	size := costPerturbation * max(largest, 1)
	for j, c := range d.cost {
		lower, upper := d.lower[j], d.upper[j]
		change := size * (1 + math.Abs(c)) * (1 + d.random.next())
		if j >= d.n {
			change *= slackPerturbation / costPerturbation
		}
		switch {
		case lower == upper || lower == -lp.Inf && upper == lp.Inf:
		case upper == lp.Inf || lower > -lp.Inf && c >= 0:
			d.cost[j] += change
		default:
			d.cost[j] -= change
		}
	}
	d.altered, d.perturbed = true, true
	d.work += 8 * len(d.cost)
}

// perturbTies breaks a cycle: it moves every reduced cost that is near zero a random way off it.
func (d *dual) perturbTies() {
	for j, move := range d.move {
		if move != 0 && math.Abs(d.reducedCost[j]) < d.dualTolerance {
			d.shiftCost(j, float64(move)*d.margin()*float64(d.setbacks))
		}
	}
	d.work += len(d.move)
}

// shiftCost changes the cost of a nonbasic variable so that it has the given reduced cost.
func (d *dual) shiftCost(j int, reducedCost float64) {
	d.cost[j] += reducedCost - d.reducedCost[j]
	d.reducedCost[j] = reducedCost
	d.altered = true
}

func (d *dual) margin() float64 { return (1 + d.random.next()) * d.dualTolerance }

// correctReducedCosts makes the basis dual feasible: a boxed variable goes to its other bound, and any
// other has its cost shifted.
func (d *dual) correctReducedCosts() {
	for j := range d.status {
		if violation := d.dualViolation(j); violation > d.dualTolerance {
			if d.boxed(j) {
				d.flip(j)
			} else {
				d.shiftCost(j, float64(d.move[j])*d.margin()*max(1, rebound*violation/d.dualTolerance))
			}
		}
	}
	d.work += 2 * len(d.status)
}
