package scan

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// FuzzNumbers holds the quick paths of parsing and arithmetic against math/big.
func FuzzNumbers(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 2))
	decimal := func() string {
		digits := fmt.Sprint(random.Uint64() >> random.IntN(64))
		point := random.IntN(len(digits) + 1)
		return []string{"", "-", "+"}[random.IntN(3)] + digits[:point] + "." + digits[point:] + []string{"", "", "e-7", "E+22", "e-310"}[random.IntN(5)]
	}
	for range 300 {
		f.Add(decimal(), decimal())
	}
	f.Add("0.1", "0.2")
	f.Add("999999999999999", "1.5")
	f.Add("5e-324", "4.9e-324")
	f.Fuzz(func(t *testing.T, first, second string) {
		a, errA := ParseNumber([]byte(first))
		b, errB := ParseNumber([]byte(second))
		if errA != nil || errB != nil {
			return
		}
		x, okX := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(first))
		y, okY := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(second))
		if !okX || !okY {
			t.Fatal("took something else for a number")
		}
		for i, c := range []struct {
			got  Number
			want *big.Rat
		}{{a, x}, {b, y}, {a.Add(b), new(big.Rat).Add(x, y)}, {a.Mul(b), new(big.Rat).Mul(x, y)}} {
			if want := fromRat(c.want); c.got.Value != want.Value || !c.got.Equal(want) {
				t.Errorf("result %d is %v, want %v", i, c.got, want)
			}
		}
	})
}
