package kernel

// Axpy adds a times x to y, which is at least as long as x.
func Axpy(y, x []float64, a float64) {
	y = y[:len(x)]
	if useAVX2 {
		axpyAVX2(y, x, a)
		return
	}
	axpyGo(y, x, a)
}

func axpyGo(y, x []float64, a float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
	}
}

// Dot returns the product of x with y, which is at least as long as x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	if useAVX2 {
		return dotAVX2(x, y)
	}
	return dotGo(x, y)
}

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// AxpyNorm is Axpy for a length that is a multiple of 8. It returns the squared norm of that much of y.
func AxpyNorm(y, x []float64, a float64) float64 {
	y = y[:len(x)]
	if useAVX2 {
		return axpyNormAVX2(y, x, a)
	}
	return axpyNormGo(y, x, a)
}

func axpyNormGo(y, x []float64, a float64) (sum float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += a * v
		sum += y[i] * y[i]
	}
	return sum
}

// Squares8 adds to sum the squared norms of the first eight columns of a, whose rows start every stride entries.
func Squares8(sum *[8]float64, a []float64, stride int) {
	if useAVX2 {
		squares8AVX2(sum, a, stride)
		return
	}
	squares8Go(sum, a, stride)
}

func squares8Go(sum *[8]float64, a []float64, stride int) {
	for row := 0; row+len(sum) <= len(a); row += stride {
		for k, v := range a[row:][:len(sum)] {
			sum[k] += v * v
		}
	}
}

// Subtract4 subtracts from y four vectors times the factors c. Vector k starts at a[k*stride].
func Subtract4(y, a []float64, stride int, c *[4]float64) {
	a = a[:3*stride+len(y)]
	if useAVX2 {
		subtract4AVX2(y, a, stride, c)
		return
	}
	subtract4Go(y, a, stride, c)
}

func subtract4Go(y, a []float64, stride int, c *[4]float64) {
	n := len(y)
	a0, a1, a2, a3 := a[:n], a[stride:][:n], a[2*stride:][:n], a[3*stride:][:n]
	c0, c1, c2, c3 := c[0], c[1], c[2], c[3]
	for i := range y {
		y[i] -= c0*a0[i] + c1*a1[i] + c2*a2[i] + c3*a3[i]
	}
}

// Dot4 sets sum to the products of x with four vectors. Vector k starts at a[k*stride].
func Dot4(x, a []float64, stride int, sum *[4]float64) {
	a = a[:3*stride+len(x)]
	if useAVX2 {
		dot4AVX2(x, a, stride, sum)
		return
	}
	dot4Go(x, a, stride, sum)
}

func dot4Go(x, a []float64, stride int, sum *[4]float64) {
	n := len(x)
	a0, a1, a2, a3 := a[:n], a[stride:][:n], a[2*stride:][:n], a[3*stride:][:n]
	var s0, s1, s2, s3 float64
	for i, v := range x {
		s0 += v * a0[i]
		s1 += v * a1[i]
		s2 += v * a2[i]
		s3 += v * a3[i]
	}
	*sum = [4]float64{s0, s1, s2, s3}
}
