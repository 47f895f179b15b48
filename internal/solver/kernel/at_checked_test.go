//go:build checked

package kernel

import "testing"

func TestAStrayIndexPanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("there was no panic")
		}
	}()
	Scatter(make([]float64, 4), []int32{4}, []float64{1}, 1)
}
