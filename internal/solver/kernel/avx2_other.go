//go:build !amd64 || purego || checked

package kernel

// Without assembly the calls to these functions are dead code; they exist for the type checker.
const useAVX2 = false

const noAssembly = "kernel: assembly is not built in"

func axpyAVX2([]float64, []float64, float64)                                      { panic(noAssembly) }
func dotAVX2([]float64, []float64) float64                                        { panic(noAssembly) }
func axpyNormAVX2([]float64, []float64, float64) float64                          { panic(noAssembly) }
func squares8AVX2(*[8]float64, []float64, int)                                    { panic(noAssembly) }
func subtract4AVX2([]float64, []float64, int, *[4]float64)                        { panic(noAssembly) }
func dot4AVX2([]float64, []float64, int, *[4]float64)                             { panic(noAssembly) }
func argMaxAVX2([]float32) (index int, largest float32)                           { panic(noAssembly) }
func blockMaxAVX2([]float32, []float32)                                           { panic(noAssembly) }
func findAVX2([]int32, int32) int                                                 { panic(noAssembly) }
func nonzerosAVX2([]int32, []float64) int                                         { panic(noAssembly) }
func forwardAVX2(*Triangle, *Hypersparse, int, int) int                           { panic(noAssembly) }
func backwardAVX2(*Triangle, *Hypersparse, int, int) int                          { panic(noAssembly) }
func selectAVX2(*RatioFilter, []int32, []float64, []float64, []int8) int          { panic(noAssembly) }
func moveAllAVX2(*Rows, *EdgeStep, []float64, []float64)                          { panic(noAssembly) }
func scatterAVX2([]float64, []int32, []float64, float64)                          { panic(noAssembly) }
func sweepAVX2(*Triangle, []float64, int, int, int)                               { panic(noAssembly) }
func settleAVX2([]int32, []float64, []float64, int) int                           { panic(noAssembly) }
func combineAVX2(*RowMatrix, []float64, float64, []int32, []float64, []int32) int { panic(noAssembly) }
