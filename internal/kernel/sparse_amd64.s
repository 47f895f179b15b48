//go:build !purego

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

DATA tiny<>+0(SB)/8, $1e-14
GLOBL tiny<>(SB), RODATA|NOPTR, $8

// TRIANGLE loads the triangle at AX: its lines go to R10, Tiny to X3 and the sign bit to X4.
#define TRIANGLE \
	MOVQ     Triangle_Lines(AX), R10 \
	MOVQ     Triangle_Index(AX), R8  \
	MOVQ     Triangle_Value(AX), R9  \
	VMOVSD   tiny<>(SB), X3          \
	VPCMPEQQ X4, X4, X4              \
	VPSLLQ   $63, X4, X4

// START_LINE scales entry SI of the vector by its line, or jumps to drop if the result is tiny. It
// leaves the negated result in X0, the line's entries from AX to CX, and adds their number to R11.
#define START_LINE(drop) \
	LEAQ     (SI)(SI*1), DX                  \
	VMOVSD   (DI)(SI*8), X0                  \
	VMULSD   Line_Scale(R10)(DX*8), X0, X0   \
	VANDNPD  X0, X4, X1                      \
	VUCOMISD X3, X1                          \
	JLS      drop                            \
	VMOVSD   X0, (DI)(SI*8)                  \
	VXORPD   X4, X0, X0                      \
	MOVL     Line_From(R10)(DX*8), AX        \
	MOVL     Line_To(R10)(DX*8), CX          \
	LEAQ     const_lineWork(R11)(CX*1), R11  \
	SUBQ     AX, R11

// func sweepAVX2(t *Triangle, x []float64, k, count, step int) int
TEXT ·sweepAVX2(SB), NOSPLIT, $0-64
	MOVQ t+0(FP), AX
	TRIANGLE
	MOVQ x_base+8(FP), DI
	MOVQ k+32(FP), SI
	MOVQ count+40(FP), BX
	MOVQ step+48(FP), R12
	XORQ R11, R11
	SUBQ R12, SI

next:
	DECQ BX
	JLT  done
	ADDQ R12, SI
	CMPQ (DI)(SI*8), $0
	JEQ  next
	START_LINE(drop)
	CMPQ AX, CX
	JGE  next

entry:
	ADD_ENTRY(0)
	INCQ AX
	CMPQ AX, CX
	JLT  entry
	JMP  next

drop:
	MOVQ $0, (DI)(SI*8)
	JMP  next

done:
	MOVQ R11, ret+56(FP)
	RET
