//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// SOLVE_ARGUMENTS loads the arguments of the two solve kernels: y in DI, rows in BX and their number in CX,
// a in R8 and its stride in DX, and x in SI and its length in R12.
#define SOLVE_ARGUMENTS \
	MOVQ y_base+0(FP), DI     \
	MOVQ rows_base+24(FP), BX \
	MOVQ rows_len+32(FP), CX  \
	MOVQ a_base+48(FP), R8    \
	MOVQ stride+72(FP), DX    \
	MOVQ x_base+80(FP), SI    \
	MOVQ x_len+88(FP), R12

// func packAVX2(to []float64, columns *[Quad][]float64, scale []float64)
TEXT ·packAVX2(SB), NOSPLIT, $0-56
	MOVQ to_base+0(FP), DI
	MOVQ columns+24(FP), AX
	MOVQ (AX), R8
	MOVQ 24(AX), R9
	MOVQ 48(AX), R10
	MOVQ 72(AX), R11
	MOVQ scale_base+32(FP), SI
	MOVQ scale_len+40(FP), CX
	XORL AX, AX
	JMP  test2

by2:
	VMOVUPD        (R8)(AX*8), X0
	VMOVUPD        (R9)(AX*8), X1
	VINSERTF128    $1, (R10)(AX*8), Y0, Y0
	VINSERTF128    $1, (R11)(AX*8), Y1, Y1
	VBROADCASTF128 (SI)(AX*8), Y2
	VMULPD         Y2, Y0, Y0
	VMULPD         Y2, Y1, Y1
	VUNPCKLPD      Y1, Y0, Y2
	VUNPCKHPD      Y1, Y0, Y3
	VMOVUPD        Y2, (DI)
	VMOVUPD        Y3, 64(DI)
	ADDQ           $128, DI
	ADDQ           $2, AX

test2:
	SUBQ $2, CX
	JGE  by2
	ADDQ $2, CX
	JZ   done

	VMOVSD       (R8)(AX*8), X0
	VMOVHPD      (R9)(AX*8), X0, X0
	VMOVSD       (R10)(AX*8), X1
	VMOVHPD      (R11)(AX*8), X1, X1
	VINSERTF128  $1, X1, Y0, Y0
	VBROADCASTSD (SI)(AX*8), Y2
	VMULPD       Y2, Y0, Y0
	VMOVUPD      Y0, (DI)

done:
	VZEROUPPER
	RET

// func divideAVX2(d *Pivots, a []float64, stride, rows int)
TEXT ·divideAVX2(SB), NOSPLIT, $0-48
	MOVQ    d+0(FP), AX
	MOVQ    a_base+8(FP), DI
	MOVQ    stride+32(FP), DX
	MOVQ    rows+40(FP), CX
	VMOVUPD Pivots_Below(AX), Y4
	VMOVUPD (Pivots_Below+32)(AX), Y5
	VMOVUPD (Pivots_Below+64)(AX), Y6
	VMOVUPD Pivots_Inverse(AX), Y7

row:
	VMOVUPD      (DI), Y0
	VBROADCASTSD (DI), Y1
	VFNMADD231PD Y4, Y1, Y0
	VPERMPD      $0x55, Y0, Y1
	VFNMADD231PD Y5, Y1, Y0
	VPERMPD      $0xAA, Y0, Y1
	VFNMADD231PD Y6, Y1, Y0
	VMULPD       Y7, Y0, Y0
	VMOVUPD      Y0, (DI)
	LEAQ         (DI)(DX*8), DI
	DECQ         CX
	JNZ          row
	VZEROUPPER
	RET

// FOUR_ROWS sets R9 to R11 to the three rows that follow R8.
#define FOUR_ROWS \
	LEAQ (R8)(DX*8), R9   \
	LEAQ (R9)(DX*8), R10  \
	LEAQ (R10)(DX*8), R11

// A solve reads all of L once in each direction, and so waits for memory unless it fetches ahead. LOOK_AHEAD sets
// R13 to how far, in values: four rows, or more if those are short.
#define LOOK_AHEAD \
	MOVQ    $256, R13    \
	LEAQ    (DX*4), AX   \
	CMPQ    AX, R13      \
	CMOVQGT AX, R13

// FETCH_AHEAD fetches the place R13 values from the quad at AX, in each of the four rows.
#define FETCH_AHEAD \
	LEAQ       (AX)(R13*1), R14 \
	PREFETCHT0 (R8)(R14*8)      \
	PREFETCHT0 (R9)(R14*8)      \
	PREFETCHT0 (R10)(R14*8)     \
	PREFETCHT0 (R11)(R14*8)

// NEXT_QUAD advances the running index AX, and repeats the loop if x has more.
#define NEXT_QUAD(loop) \
	ADDQ $4, AX  \
	CMPQ AX, R12 \
	JLT  loop

// SUBTRACT_AT subtracts the low entry of sum from y at the row whose index lies at the given offset from BX.
#define SUBTRACT_AT(offset, sum) \
	MOVLQSX offset(BX), AX \
	VMOVSD  (DI)(AX*8), X4 \
	VSUBSD  sum, X4, X4    \
	VMOVSD  X4, (DI)(AX*8)

// func subtractDotsAVX2(y []float64, rows []int32, a []float64, stride int, x []float64)
TEXT ·subtractDotsAVX2(SB), NOSPLIT, $0-104
	SOLVE_ARGUMENTS
	LOOK_AHEAD
	JMP test4

by4:
	FOUR_ROWS
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	VXORPD X2, X2, X2
	VXORPD X3, X3, X3
	XORL   AX, AX

quad4:
	FETCH_AHEAD
	VMOVUPD     (SI)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y4, Y0
	VFMADD231PD (R9)(AX*8), Y4, Y1
	VFMADD231PD (R10)(AX*8), Y4, Y2
	VFMADD231PD (R11)(AX*8), Y4, Y3
	NEXT_QUAD(quad4)
	VHADDPD      Y1, Y0, Y0
	VHADDPD      Y3, Y2, Y2
	VEXTRACTF128 $1, Y0, X1
	VEXTRACTF128 $1, Y2, X3
	VADDPD       X1, X0, X0
	VADDPD       X3, X2, X2
	VUNPCKHPD    X0, X0, X1
	VUNPCKHPD    X2, X2, X3
	SUBTRACT_AT(0, X0)
	SUBTRACT_AT(4, X1)
	SUBTRACT_AT(8, X2)
	SUBTRACT_AT(12, X3)
	ADDQ         $16, BX
	LEAQ         (R11)(DX*8), R8

test4:
	SUBQ $4, CX
	JGE  by4
	ADDQ $4, CX
	JZ   done

by1:
	VXORPD X0, X0, X0
	XORL   AX, AX

quad1:
	VMOVUPD     (SI)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y4, Y0
	NEXT_QUAD(quad1)
	VHADDPD      Y0, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDSD       X1, X0, X0
	SUBTRACT_AT(0, X0)
	ADDQ         $4, BX
	LEAQ         (R8)(DX*8), R8
	DECQ         CX
	JNZ          by1

done:
	VZEROUPPER
	RET

// FACTOR_AT fills a vector with y at the row whose index lies at the given offset from BX.
#define FACTOR_AT(offset, factor) \
	MOVLQSX      offset(BX), AX     \
	VBROADCASTSD (DI)(AX*8), factor

// func subtractRowsAVX2(y []float64, rows []int32, a []float64, stride int, x []float64)
TEXT ·subtractRowsAVX2(SB), NOSPLIT, $0-104
	SOLVE_ARGUMENTS
	LOOK_AHEAD

	// The rows are taken from the last to the first, which is the way that the whole solve goes.
	NEGQ  R13
	LEAQ  -4(BX)(CX*4), BX
	LEAQ  -1(CX), AX
	IMULQ DX, AX
	LEAQ  (R8)(AX*8), R8
	NEGQ  DX
	JMP   test4

by4:
	FOUR_ROWS
	FACTOR_AT(0, Y0)
	FACTOR_AT(-4, Y1)
	FACTOR_AT(-8, Y2)
	FACTOR_AT(-12, Y3)
	XORL AX, AX

	// The four rows are summed before x is read, so that a short x does not wait for its own last store.
quad4:
	FETCH_AHEAD
	VMULPD      (R8)(AX*8), Y0, Y4
	VFMADD231PD (R9)(AX*8), Y1, Y4
	VFMADD231PD (R10)(AX*8), Y2, Y4
	VFMADD231PD (R11)(AX*8), Y3, Y4
	VMOVUPD     (SI)(AX*8), Y5
	VSUBPD      Y4, Y5, Y5
	VMOVUPD     Y5, (SI)(AX*8)
	NEXT_QUAD(quad4)
	SUBQ        $16, BX
	LEAQ        (R11)(DX*8), R8

test4:
	SUBQ $4, CX
	JGE  by4
	ADDQ $4, CX
	JZ   done

by1:
	FACTOR_AT(0, Y0)
	XORL AX, AX

quad1:
	VMOVUPD      (SI)(AX*8), Y5
	VFNMADD231PD (R8)(AX*8), Y0, Y5
	VMOVUPD      Y5, (SI)(AX*8)
	NEXT_QUAD(quad1)
	SUBQ         $4, BX
	LEAQ         (R8)(DX*8), R8
	DECQ         CX
	JNZ          by1

done:
	VZEROUPPER
	RET
