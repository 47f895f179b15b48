//go:build !amd64 || purego || checked

package kernel

const useAVX512 = false

func packAVX2([]float64, *[Quad][]float64, []float64)                { panic(noAssembly) }
func subtractProductAVX2(*Product)                                   { panic(noAssembly) }
func subtractProductAVX512(*Product)                                 { panic(noAssembly) }
func divideAVX2(*Pivots, []float64, int, int)                        { panic(noAssembly) }
func subtractDotsAVX2([]float64, []int32, []float64, int, []float64) { panic(noAssembly) }
func subtractRowsAVX2([]float64, []int32, []float64, int, []float64) { panic(noAssembly) }
