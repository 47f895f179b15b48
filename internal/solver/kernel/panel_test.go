package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// ascending returns n different multiples of step, with gaps.
func ascending(r *rand.Rand, n int, step int32) []int32 {
	list, next := make([]int32, n), int32(0)
	for i := range list {
		list[i] = next + step*r.Int32N(2)
		next = list[i] + step
	}
	return list
}

// products lists the forms of Product.Subtract that this processor can run.
func products() map[string]func(*Product) {
	forms := map[string]func(*Product){"Go": subtractProductGo}
	if useAVX2 {
		forms["AVX2"] = subtractProductAVX2
	}
	if useAVX512 {
		forms["AVX512"] = subtractProductAVX512
	}
	return forms
}

func TestProductMatchesItsDefinition(t *testing.T) {
	for name, subtract := range products() {
		t.Run(name, func(t *testing.T) {
			eachSize(t, func(r *rand.Rand, n int) bool {
				rows, quads, depth := 1+n%41, 1+r.IntN(9), 1+r.IntN(12)
				p := Product{
					AStride: depth + r.IntN(3), CStride: 2 * Quad * quads, Depth: depth,
					Rows: ascending(r, rows, 1), Quads: ascending(r, quads, Quad), Whole: quads * r.IntN(2),
				}
				p.A, p.B, p.C = floats(r, rows*p.AStride), floats(r, PackedSize(quads, depth)), floats(r, 2*rows*p.CStride)
				before, want, scale := slices.Clone(p.C), slices.Clone(p.C), floats(r, depth)
				for q, first := range p.Quads {
					var columns [Quad][]float64
					for k := range columns {
						columns[k] = floats(r, depth)
						for i, row := range p.Rows {
							for d, s := range scale {
								want[int(row)*p.CStride+int(first)+k] -= p.A[i*p.AStride+d] * s * columns[k][d]
							}
						}
					}
					Pack(p.B, q, &columns, scale)
				}
				subtract(&p)
				for at, got := range p.C {
					spared := p.Whole == 0 && at%p.CStride > at/p.CStride && got == before[at]
					if !spared && !near(got, want[at]) {
						return false
					}
				}
				return true
			})
		})
	}
}

func TestPackAndDivide(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		got, scale := floats(r, PackedSize(1, n)), floats(r, n)
		want := slices.Clone(got)
		columns := [Quad][]float64{floats(r, n), floats(r, n), floats(r, n), floats(r, n)}
		Pack(got, 0, &columns, scale)
		packGo(want, &columns, scale)
		d := Pivots{Inverse: [Quad]float64(floats(r, Quad))}
		for k := range d.Below {
			copy(d.Below[k][k+1:], floats(r, Quad))
		}
		d.Divide(got, packedStride, n)
		divideGo(&d, want, packedStride, n)
		return allNear(got, want)
	})
}

func TestPanelSolves(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		width := Quad * r.IntN(6)
		stride := width + Quad*r.IntN(2)
		rows, a, x, y := ascending(r, n, 1), floats(r, n*stride), floats(r, width), floats(r, 2*n)
		wantX, wantY := slices.Clone(x), slices.Clone(y)
		SubtractDots(y, rows, a, stride, x)
		subtractDotsGo(wantY, rows, a, stride, wantX)
		SubtractRows(y, rows, a, stride, x)
		subtractRowsGo(wantY, rows, a, stride, wantX)
		return allNear(x, wantX) && allNear(y, wantY)
	})
}

func BenchmarkProduct(b *testing.B) {
	const rows, width = 1200, 128
	r := rand.New(rand.NewPCG(1, 2))
	for name, subtract := range products() {
		for _, depth := range []int{8, 32, 128} {
			p := Product{
				A: floats(r, rows*depth), B: floats(r, width*depth), C: floats(r, (width+rows)*width),
				AStride: depth, CStride: width, Depth: depth,
			}
			for i := range int32(rows) {
				p.Rows = append(p.Rows, width+i)
			}
			for q := range int32(width / Quad) {
				p.Quads = append(p.Quads, q*Quad)
			}
			b.Run(fmt.Sprint(name, "/depth", depth), func(b *testing.B) {
				for b.Loop() {
					subtract(&p)
				}
				b.ReportMetric(2*rows*width*float64(depth)*float64(b.N)/float64(b.Elapsed()), "GFLOP/s")
			})
		}
	}
}
