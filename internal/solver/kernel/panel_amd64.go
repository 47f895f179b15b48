//go:build !purego && !checked

package kernel

import "golang.org/x/sys/cpu"

var useAVX512 = useAVX2 && cpu.X86.HasAVX512F

//go:noescape
func packAVX2(to []float64, columns *[Quad][]float64, scale []float64)

//go:noescape
func subtractProductAVX2(p *Product)

//go:noescape
func subtractProductAVX512(p *Product)

//go:noescape
func divideAVX2(d *Pivots, a []float64, stride, rows int)

//go:noescape
func subtractDotsAVX2(y []float64, rows []int32, a []float64, stride int, x []float64)

//go:noescape
func subtractRowsAVX2(y []float64, rows []int32, a []float64, stride int, x []float64)
