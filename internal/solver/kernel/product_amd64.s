//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// The product is formed in tiles of six rows, and of one, two or (in AVX-512) four quads. A tile stays in the
// vector registers 0 to 11 for the whole depth. Every entry is summed in the same order, whatever its tile.
//
//	DI        the Product
//	R8 to R13 the six rows of A; if fewer are left, the last one stands in for the others
//	SI        the next quad of B
//	BX        its index
//
// The frame holds the addresses of the six rows of C, and:
#define row 48(SP)   // the index of the tile's first row
#define left 56(SP)  // the number of rows from there on
#define quads 64(SP) // the number of quads that are whole, or reach the diagonal in these rows

// ROW sets a to row AX of A and a slot of the frame to its row of C, and advances AX unless it is the last, CX.
// It leaves the index of the row of C in BX.
#define ROW(a, slot) \
	MOVQ    AX, a                   \
	IMULQ   Product_AStride(DI), a  \
	LEAQ    (R14)(a*8), a           \
	MOVLQSX (SI)(AX*4), BX          \
	MOVQ    BX, DX                  \
	IMULQ   Product_CStride(DI), DX \
	SHLQ    $3, DX                  \
	ADDQ    Product_C(DI), DX       \
	MOVQ    DX, slot(SP)            \
	CMPQ    AX, CX                  \
	ADCQ    $0, AX

// START_ROWS readies the registers and the frame for the next six rows, or jumps to done.
#define START_ROWS \
	MOVQ row, AX                  \
	MOVQ (Product_Rows+8)(DI), CX \
	MOVQ CX, DX                   \
	SUBQ AX, DX                   \
	JLE  done                     \
	MOVQ DX, left                 \
	ADDQ $6, row                  \
	DECQ CX                       \
	MOVQ Product_A(DI), R14       \
	MOVQ Product_Rows(DI), SI     \
	ROW(R8, 0)                    \
	ROW(R9, 8)                    \
	ROW(R10, 16)                  \
	ROW(R11, 24)                  \
	ROW(R12, 32)                  \
	ROW(R13, 40)                  \
	MOVQ Product_Quads(DI), R14   \
	MOVQ quads, AX                \
reach:                            \
	CMPQ AX, (Product_Quads+8)(DI) \
	JEQ  reached                  \
	CMPL BX, (R14)(AX*4)          \
	JLT  reached                  \
	INCQ AX                       \
	JMP  reach                    \
reached:                          \
	MOVQ AX, quads                \
	MOVQ Product_B(DI), SI        \
	XORL BX, BX

// START_TILE clears the tile, and has AX count up to the depth in CX. R15 leads from SI to the next rows of A.
#define START_TILE \
	VXORPD X0, X0, X0            \
	VXORPD X1, X1, X1            \
	VXORPD X2, X2, X2            \
	VXORPD X3, X3, X3            \
	VXORPD X4, X4, X4            \
	VXORPD X5, X5, X5            \
	VXORPD X6, X6, X6            \
	VXORPD X7, X7, X7            \
	VXORPD X8, X8, X8            \
	VXORPD X9, X9, X9            \
	VXORPD X10, X10, X10         \
	VXORPD X11, X11, X11         \
	MOVQ   Product_Depth(DI), CX \
	LEAQ   (R13)(CX*8), R15      \
	SUBQ   SI, R15               \
	XORL   AX, AX

// NEXT_DEPTH goes on to the next column of A and row of B, if there is one, and fetches a line of A for later.
#define NEXT_DEPTH(loop) \
	PREFETCHT1 (R15)(SI*1) \
	ADDQ       $64, SI     \
	INCQ       AX          \
	CMPQ       AX, CX      \
	JLT        loop

// ADD1 and ADD2 add an entry of A times one or two vectors of B to a row of the tile.
#define ADD1(a, entry, b, sum) \
	VBROADCASTSD (a)(AX*8), entry \
	VFMADD231PD  b, entry, sum

#define ADD2(a, entry, b0, b1, sum0, sum1) \
	ADD1(a, entry, b0, sum0)    \
	VFMADD231PD b1, entry, sum1

// SUBTRACT subtracts a vector from the quad at column CX in a row of C.
#define SUBTRACT(slot, sum) \
	MOVQ    slot(SP), DX    \
	VMOVUPD (DX)(CX*8), Y12 \
	VSUBPD  sum, Y12, Y12   \
	VMOVUPD Y12, (DX)(CX*8)

// SUBTRACT_QUAD subtracts quad BX of the tile from the rows of C that are left, and advances BX.
#define SUBTRACT_QUAD(sum0, sum1, sum2, sum3, sum4, sum5, end) \
	MOVLQSX (R14)(BX*4), CX \
	MOVQ    left, AX        \
	SUBTRACT(0, sum0)       \
	CMPQ    AX, $1          \
	JEQ     end             \
	SUBTRACT(8, sum1)       \
	CMPQ    AX, $2          \
	JEQ     end             \
	SUBTRACT(16, sum2)      \
	CMPQ    AX, $3          \
	JEQ     end             \
	SUBTRACT(24, sum3)      \
	CMPQ    AX, $4          \
	JEQ     end             \
	SUBTRACT(32, sum4)      \
	CMPQ    AX, $5          \
	JEQ     end             \
	SUBTRACT(40, sum5)      \
end:                        \
	INCQ BX

// FETCH_QUAD has the cache fetch quad BX of the six rows of C while the tile is formed.
#define FETCH(slot) \
	MOVQ       slot(SP), DX \
	PREFETCHT0 32(DX)(CX*8)

#define FETCH_QUAD \
	MOVLQSX (R14)(BX*4), CX \
	FETCH(0)                \
	FETCH(8)                \
	FETCH(16)               \
	FETCH(24)               \
	FETCH(32)               \
	FETCH(40)

// UNLESS_LEFT jumps if fewer than count quads are left.
#define UNLESS_LEFT(count, label) \
	LEAQ count(BX), AX \
	CMPQ AX, quads     \
	JGT  label

// TILES_AVX2 subtracts the quads that are left two at a time, and the last one alone. It ends at rows.
#define TILES_AVX2 \
twoQuads:                                                 \
	UNLESS_LEFT(2, oneQuad)                               \
	FETCH_QUAD                                            \
	START_TILE                                            \
	PCALIGN $32                                           \
depth2:                                                   \
	VMOVUPD (SI), Y12                                     \
	VMOVUPD 32(SI), Y13                                   \
	ADD2(R8, Y14, Y12, Y13, Y0, Y6)                       \
	ADD2(R9, Y15, Y12, Y13, Y1, Y7)                       \
	ADD2(R10, Y14, Y12, Y13, Y2, Y8)                      \
	ADD2(R11, Y15, Y12, Y13, Y3, Y9)                      \
	ADD2(R12, Y14, Y12, Y13, Y4, Y10)                     \
	ADD2(R13, Y15, Y12, Y13, Y5, Y11)                     \
	NEXT_DEPTH(depth2)                                    \
	SUBTRACT_QUAD(Y0, Y1, Y2, Y3, Y4, Y5, firstOf2)       \
	SUBTRACT_QUAD(Y6, Y7, Y8, Y9, Y10, Y11, secondOf2)    \
	JMP twoQuads                                          \
oneQuad:                                                  \
	UNLESS_LEFT(1, rows)                                  \
	START_TILE                                            \
depth1:                                                   \
	VMOVUPD (SI), Y12                                     \
	ADD1(R8, Y14, Y12, Y0)                                \
	ADD1(R9, Y15, Y12, Y1)                                \
	ADD1(R10, Y14, Y12, Y2)                               \
	ADD1(R11, Y15, Y12, Y3)                               \
	ADD1(R12, Y14, Y12, Y4)                               \
	ADD1(R13, Y15, Y12, Y5)                               \
	NEXT_DEPTH(depth1)                                    \
	SUBTRACT_QUAD(Y0, Y1, Y2, Y3, Y4, Y5, firstOf1)       \
	JMP rows

// func subtractProductAVX2(p *Product)
TEXT ·subtractProductAVX2(SB), NOSPLIT, $72-8
	MOVQ p+0(FP), DI
	MOVQ $0, row
	MOVQ Product_Whole(DI), AX
	MOVQ AX, quads

rows:
	START_ROWS
	TILES_AVX2

done:
	VZEROUPPER
	RET

// SUBTRACT_PAIR subtracts the two quads that six 512-bit registers hold, each given by both its names.
#define SUBTRACT_PAIR(z0, z1, z2, z3, z4, z5, y0, y1, y2, y3, y4, y5, lower, upper) \
	SUBTRACT_QUAD(y0, y1, y2, y3, y4, y5, lower) \
	VEXTRACTF64X4 $1, z0, y0                     \
	VEXTRACTF64X4 $1, z1, y1                     \
	VEXTRACTF64X4 $1, z2, y2                     \
	VEXTRACTF64X4 $1, z3, y3                     \
	VEXTRACTF64X4 $1, z4, y4                     \
	VEXTRACTF64X4 $1, z5, y5                     \
	SUBTRACT_QUAD(y0, y1, y2, y3, y4, y5, upper)

// func subtractProductAVX512(p *Product)
TEXT ·subtractProductAVX512(SB), NOSPLIT, $72-8
	MOVQ p+0(FP), DI
	MOVQ $0, row
	MOVQ Product_Whole(DI), AX
	MOVQ AX, quads

rows:
	START_ROWS

fourQuads:
	UNLESS_LEFT(4, twoQuads)
	FETCH_QUAD
	START_TILE
	MOVQ CX, DX
	SHLQ $6, DX // from one pair of quads of B to the next
	PCALIGN $32

depth4:
	VMOVUPD (SI), Z12
	VMOVUPD (SI)(DX*1), Z13
	ADD2(R8, Z14, Z12, Z13, Z0, Z6)
	ADD2(R9, Z15, Z12, Z13, Z1, Z7)
	ADD2(R10, Z14, Z12, Z13, Z2, Z8)
	ADD2(R11, Z15, Z12, Z13, Z3, Z9)
	ADD2(R12, Z14, Z12, Z13, Z4, Z10)
	ADD2(R13, Z15, Z12, Z13, Z5, Z11)
	NEXT_DEPTH(depth4)
	ADDQ DX, SI
	SUBTRACT_PAIR(Z0, Z1, Z2, Z3, Z4, Z5, Y0, Y1, Y2, Y3, Y4, Y5, firstOf4, secondOf4)
	SUBTRACT_PAIR(Z6, Z7, Z8, Z9, Z10, Z11, Y6, Y7, Y8, Y9, Y10, Y11, thirdOf4, fourthOf4)
	JMP  fourQuads

	TILES_AVX2

done:
	VZEROUPPER
	RET
