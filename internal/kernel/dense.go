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
