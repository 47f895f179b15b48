//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// These loops are scalar, since gathers and scatters are slower than plain loads and stores on most
// processors. They gain from fused multiply-add and from unrolling. In all of them DI is the dense
// vector, R8 the indices, R9 the values, AX the entry and X0 the factor.

// ADD_ENTRY adds X0 times entry AX+k to the dense vector, and leaves its index in DX.
#define ADD_ENTRY(k) \
	MOVL        (4*k)(R8)(AX*4), DX \
	VMOVSD      (8*k)(R9)(AX*8), X1 \
	VFMADD213SD (DI)(DX*8), X0, X1  \
	VMOVSD      X1, (DI)(DX*8)

// func scatterAVX2(x []float64, index []int32, value []float64, a float64)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-80
	MOVQ   x_base+0(FP), DI
	MOVQ   index_base+24(FP), R8
	MOVQ   index_len+32(FP), CX
	MOVQ   value_base+48(FP), R9
	VMOVSD a+72(FP), X0
	XORQ   AX, AX
	LEAQ   -3(CX), BX
	JMP    test4

by4:
	ADD_ENTRY(0)
	ADD_ENTRY(1)
	ADD_ENTRY(2)
	ADD_ENTRY(3)
	ADDQ $4, AX

test4:
	CMPQ AX, BX
	JLT  by4
	JMP  test1

by1:
	ADD_ENTRY(0)
	INCQ AX

test1:
	CMPQ AX, CX
	JLT  by1
	RET

// func combineAVX2(a *RowMatrix, x []float64, factor float64, list []int32, y []float64, rowAt []int32) int
TEXT ·combineAVX2(SB), NOSPLIT, $0-120
	MOVQ   a+0(FP), AX
	MOVQ   RowMatrix_Spans(AX), R10
	MOVQ   RowMatrix_Index(AX), R8
	MOVQ   RowMatrix_Value(AX), R9
	MOVQ   RowMatrix_Cols(AX), R11
	MOVQ   x_base+8(FP), DI
	LEAQ   (DI)(R11*8), R11
	VMOVSD factor+32(FP), X2
	MOVQ   list_base+40(FP), SI
	MOVQ   list_len+48(FP), BX
	MOVQ   y_base+64(FP), R12
	MOVQ   rowAt_base+88(FP), R13
	XORQ   R14, R14

row:
	DECQ   BX
	JLT    done
	CMPQ   BX, $2
	JLT    take

	// The end of each row is mispredicted, so the processor would not get to the next ones by itself.
	MOVL       8(SI), DX
	MOVL       (R13)(DX*4), DX
	LEAQ       (DX)(DX*2), DX
	MOVL       RowSpan_Start(R10)(DX*4), AX
	PREFETCHT0 (R8)(AX*4)
	PREFETCHT0 (R9)(AX*8)
	PREFETCHT0 64(R9)(AX*8)

take:
	MOVL   (SI), DX
	ADDQ   $4, SI
	VMULSD (R12)(DX*8), X2, X0
	MOVL   (R13)(DX*4), DX
	VADDSD (R11)(DX*8), X0, X1
	VMOVSD X1, (R11)(DX*8)
	LEAQ   (DX)(DX*2), DX
	MOVL   RowSpan_Start(R10)(DX*4), AX
	MOVL   RowSpan_Split(R10)(DX*4), CX
	CMPQ   AX, CX
	JGE    row
	SUBQ   AX, R14

by4:
	ADD_ENTRY(0)
	ADD_ENTRY(1)
	ADD_ENTRY(2)
	ADD_ENTRY(3)
	ADDQ $4, AX
	CMPQ AX, CX
	JLT  by4
	ADDQ AX, R14
	JMP  row

done:
	MOVQ R14, ret+112(FP)
	RET
