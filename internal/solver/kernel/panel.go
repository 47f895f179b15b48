package kernel

// The kernels of the supernodal Cholesky factorization, whose product also serves the dense LU factorization. They
// work on panels: dense matrices stored row by row, with a stride that is a multiple of Quad.
//
// The product is the one that matters. Its left factor is read where it lies, one entry at a time, and only
// its right factor is packed. Each row of the result, and each quad of columns, has an address of its own, so
// the product is subtracted from scattered rows and columns of a panel without passing through a buffer.

// Quad is the number of adjacent columns that the panel kernels treat as one.
const Quad = 4

// packedStride is the distance between the rows of a packed quad. Two quads lie side by side, on one cache line.
const packedStride = 2 * Quad

// PackedSize returns the room that the given number of quads take once packed.
func PackedSize(quads, depth int) int { return (quads + 1) / 2 * packedStride * depth }

// packedQuad returns the part of packed that starts with quad q.
func packedQuad(packed []float64, q, depth int) []float64 {
	return packed[q/2*packedStride*depth+q%2*Quad:]
}

// Pack sets quad q of the right factor of a Product. Entry p of its column k is columns[k][p] times scale[p]. No
// column may be shorter than scale.
func Pack(packed []float64, q int, columns *[Quad][]float64, scale []float64) {
	if len(scale) == 0 {
		return
	}
	to := packedQuad(packed, q, len(scale))[:packedStride*len(scale)-Quad]
	if useAVX2 {
		packAVX2(to, columns, scale)
		return
	}
	packGo(to, columns, scale)
}

func packGo(to []float64, columns *[Quad][]float64, scale []float64) {
	for k, column := range columns {
		for p, s := range scale {
			to[p*packedStride+k] = column[p] * s
		}
	}
}

// PackRow sets row p of the right factor of a Product of the given depth. Its length is a multiple of Quad.
func PackRow(packed []float64, p, depth int, row []float64) {
	for q := range len(row) / Quad {
		*(*[Quad]float64)(packedQuad(packed, q, depth)[p*packedStride:]) = [Quad]float64(row[q*Quad:])
	}
}

// A Product is a matrix A times a packed matrix B, and the place in a panel C from which to subtract it.
type Product struct {
	A, B, C          []float64
	AStride, CStride int
	Depth            int     // the columns of A and the rows of B; at least 1
	Rows             []int32 // for each row of A, its row of C; ascending
	Quads            []int32 // for each quad of B, its first column in C; ascending, and at least one
	Whole            int     // the number of first quads that are subtracted above the diagonal too
}

// Subtract subtracts the product from the entries of C on and below the diagonal. It may do so above it too.
func (p *Product) Subtract() {
	switch {
	case len(p.Rows) == 0:
	case useAVX512:
		subtractProductAVX512(p)
	case useAVX2:
		subtractProductAVX2(p)
	default:
		subtractProductGo(p)
	}
}

// subtractProductGo takes two rows and one quad at a time, which fit the registers of any processor.
func subtractProductGo(p *Product) {
	for i := 0; i < len(p.Rows); i += 2 {
		next := min(i+1, len(p.Rows)-1)
		upper, lower := p.A[i*p.AStride:][:p.Depth], p.A[next*p.AStride:][:p.Depth]
		for q, column := range p.Quads {
			if q >= p.Whole && column > p.Rows[next] {
				break
			}
			var u0, u1, u2, u3, l0, l1, l2, l3 float64
			packed := packedQuad(p.B, q, p.Depth)
			for k, u := range upper {
				b, l := (*[Quad]float64)(packed[k*packedStride:]), lower[k]
				u0, u1, u2, u3 = u0+u*b[0], u1+u*b[1], u2+u*b[2], u3+u*b[3]
				l0, l1, l2, l3 = l0+l*b[0], l1+l*b[1], l2+l*b[2], l3+l*b[3]
			}
			c := (*[Quad]float64)(p.C[int(p.Rows[i])*p.CStride+int(column):])
			c[0], c[1], c[2], c[3] = c[0]-u0, c[1]-u1, c[2]-u2, c[3]-u3
			if next > i {
				c = (*[Quad]float64)(p.C[int(p.Rows[next])*p.CStride+int(column):])
				c[0], c[1], c[2], c[3] = c[0]-l0, c[1]-l1, c[2]-l2, c[3]-l3
			}
		}
	}
}

// A Pivots is the factorization LDLᵀ of a diagonal block of one quad.
type Pivots struct {
	Below   [Quad - 1][Quad]float64 // the columns of L, with zeros on and above the diagonal
	Inverse [Quad]float64           // of the diagonal of D
}

// Divide multiplies the first quad of each of the rows of a by the inverse of DLᵀ.
func (d *Pivots) Divide(a []float64, stride, rows int) {
	if rows == 0 {
		return
	}
	a = a[:(rows-1)*stride+Quad]
	if useAVX2 {
		divideAVX2(d, a, stride, rows)
		return
	}
	divideGo(d, a, stride, rows)
}

func divideGo(d *Pivots, a []float64, stride, rows int) {
	for i := range rows {
		x := (*[Quad]float64)(a[i*stride:])
		x1 := x[1] - x[0]*d.Below[0][1]
		x2 := x[2] - x[0]*d.Below[0][2] - x1*d.Below[1][2]
		x3 := x[3] - x[0]*d.Below[0][3] - x1*d.Below[1][3] - x2*d.Below[2][3]
		*x = [Quad]float64{x[0] * d.Inverse[0], x1 * d.Inverse[1], x2 * d.Inverse[2], x3 * d.Inverse[3]}
	}
}

// SubtractDots subtracts from each y[rows[i]] the product of row i of a with x, whose length is a multiple of Quad.
func SubtractDots(y []float64, rows []int32, a []float64, stride int, x []float64) {
	if len(rows) == 0 || len(x) == 0 {
		return
	}
	a = a[:(len(rows)-1)*stride+len(x)]
	if useAVX2 {
		subtractDotsAVX2(y, rows, a, stride, x)
		return
	}
	subtractDotsGo(y, rows, a, stride, x)
}

func subtractDotsGo(y []float64, rows []int32, a []float64, stride int, x []float64) {
	for i, row := range rows {
		y[row] -= dotGo(x, a[i*stride:])
	}
}

// SubtractRows subtracts from x, whose length is a multiple of Quad, each row i of a times y[rows[i]].
func SubtractRows(y []float64, rows []int32, a []float64, stride int, x []float64) {
	if len(rows) == 0 || len(x) == 0 {
		return
	}
	a = a[:(len(rows)-1)*stride+len(x)]
	if useAVX2 {
		subtractRowsAVX2(y, rows, a, stride, x)
		return
	}
	subtractRowsGo(y, rows, a, stride, x)
}

func subtractRowsGo(y []float64, rows []int32, a []float64, stride int, x []float64) {
	for i, row := range rows {
		axpyGo(x, a[i*stride:][:len(x)], -y[row])
	}
}
