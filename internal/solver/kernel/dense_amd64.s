//go:build !purego && !checked

#include "textflag.h"

// FOUR_VECTORS loads the arguments that the four-vector kernels share: the single vector in DI, its
// length in CX, and the four others in R8 to R11. AX is the running index.
#define FOUR_VECTORS(vector, length) \
	MOVQ vector, DI           \
	MOVQ length, CX           \
	MOVQ a_base+24(FP), R8    \
	MOVQ stride+48(FP), DX    \
	LEAQ (R8)(DX*8), R9       \
	LEAQ (R9)(DX*8), R10      \
	LEAQ (R10)(DX*8), R11     \
	MOVQ CX, DX               \
	ANDQ $-4, DX              \
	XORQ AX, AX

// func axpyAVX2(y, x []float64, a float64)
TEXT ·axpyAVX2(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSD a+48(FP), Y0
	JMP          test8

by8:
	VMOVUPD     (DI), Y1
	VMOVUPD     32(DI), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)
	VMOVUPD     Y2, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI

test8:
	SUBQ $8, CX
	JGE  by8
	ADDQ $8, CX
	JZ   done

by1:
	VMOVSD      -8(DI)(CX*8), X1
	VFMADD231SD -8(SI)(CX*8), X0, X1
	VMOVSD      X1, -8(DI)(CX*8)
	DECQ        CX
	JNZ         by1

done:
	VZEROUPPER
	RET

// func axpyNormAVX2(y, x []float64, a float64) float64
TEXT ·axpyNormAVX2(SB), NOSPLIT, $0-64
	MOVQ         y_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	VBROADCASTSD a+48(FP), Y0
	VXORPD       Y3, Y3, Y3
	VXORPD       Y4, Y4, Y4
	JMP          test8

by8:
	VMOVUPD     (DI), Y1
	VMOVUPD     32(DI), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)
	VMOVUPD     Y2, 32(DI)
	VFMADD231PD Y1, Y1, Y3
	VFMADD231PD Y2, Y2, Y4
	ADDQ        $64, SI
	ADDQ        $64, DI

test8:
	SUBQ         $8, CX
	JGE          by8
	VADDPD       Y3, Y4, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X0, X1, X0
	VHADDPD      X0, X0, X0
	VMOVSD       X0, ret+56(FP)
	VZEROUPPER
	RET

// func squares8AVX2(sum *[8]float64, a []float64, stride int)
TEXT ·squares8AVX2(SB), NOSPLIT, $0-40
	MOVQ    sum+0(FP), DI
	MOVQ    a_base+8(FP), SI
	MOVQ    a_len+16(FP), CX
	MOVQ    stride+32(FP), DX
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	JMP     test

row:
	VMOVUPD     (SI), Y2
	VMOVUPD     32(SI), Y3
	VFMADD231PD Y2, Y2, Y0
	VFMADD231PD Y3, Y3, Y1
	LEAQ        (SI)(DX*8), SI
	SUBQ        DX, CX

test:
	CMPQ    CX, $8
	JGE     row
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VZEROUPPER
	RET

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	JMP    test16

by16:
	VMOVUPD     (SI), Y4
	VMOVUPD     32(SI), Y5
	VMOVUPD     64(SI), Y6
	VMOVUPD     96(SI), Y7
	VFMADD231PD (DI), Y4, Y0
	VFMADD231PD 32(DI), Y5, Y1
	VFMADD231PD 64(DI), Y6, Y2
	VFMADD231PD 96(DI), Y7, Y3
	ADDQ        $128, SI
	ADDQ        $128, DI

test16:
	SUBQ   $16, CX
	JGE    by16
	ADDQ   $16, CX
	VADDPD Y1, Y0, Y0
	VADDPD Y3, Y2, Y2
	JMP    test4

by4:
	VMOVUPD     (SI), Y4
	VFMADD231PD (DI), Y4, Y0
	ADDQ        $32, SI
	ADDQ        $32, DI

test4:
	SUBQ         $4, CX
	JGE          by4
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	ADDQ         $4, CX
	JZ           done

by1:
	VMOVSD      -8(SI)(CX*8), X4
	VFMADD231SD -8(DI)(CX*8), X4, X0
	DECQ        CX
	JNZ         by1

done:
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

// func subtract4AVX2(y, a []float64, stride int, c *[4]float64)
TEXT ·subtract4AVX2(SB), NOSPLIT, $0-64
	FOUR_VECTORS(y_base+0(FP), y_len+8(FP))
	MOVQ         c+56(FP), BX
	VBROADCASTSD (BX), Y0
	VBROADCASTSD 8(BX), Y1
	VBROADCASTSD 16(BX), Y2
	VBROADCASTSD 24(BX), Y3
	JMP          test4

by4:
	VMOVUPD      (DI)(AX*8), Y4
	VFNMADD231PD (R8)(AX*8), Y0, Y4
	VFNMADD231PD (R9)(AX*8), Y1, Y4
	VFNMADD231PD (R10)(AX*8), Y2, Y4
	VFNMADD231PD (R11)(AX*8), Y3, Y4
	VMOVUPD      Y4, (DI)(AX*8)
	ADDQ         $4, AX

test4:
	CMPQ AX, DX
	JLT  by4
	JMP  test1

by1:
	VMOVSD       (DI)(AX*8), X4
	VFNMADD231SD (R8)(AX*8), X0, X4
	VFNMADD231SD (R9)(AX*8), X1, X4
	VFNMADD231SD (R10)(AX*8), X2, X4
	VFNMADD231SD (R11)(AX*8), X3, X4
	VMOVSD       X4, (DI)(AX*8)
	INCQ         AX

test1:
	CMPQ AX, CX
	JLT  by1
	VZEROUPPER
	RET

// func dot4AVX2(x, a []float64, stride int, sum *[4]float64)
TEXT ·dot4AVX2(SB), NOSPLIT, $0-64
	FOUR_VECTORS(x_base+0(FP), x_len+8(FP))
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	JMP    test4

by4:
	VMOVUPD     (DI)(AX*8), Y4
	VFMADD231PD (R8)(AX*8), Y4, Y0
	VFMADD231PD (R9)(AX*8), Y4, Y1
	VFMADD231PD (R10)(AX*8), Y4, Y2
	VFMADD231PD (R11)(AX*8), Y4, Y3
	ADDQ        $4, AX

test4:
	CMPQ AX, DX
	JLT  by4

	// Sum each accumulator into its own lane of Y0.
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x20, Y2, Y0, Y1
	VPERM2F128 $0x31, Y2, Y0, Y3
	VADDPD     Y3, Y1, Y0
	JMP        test1

by1:
	VMOVSD       (R8)(AX*8), X1
	VMOVHPD      (R9)(AX*8), X1, X1
	VMOVSD       (R10)(AX*8), X2
	VMOVHPD      (R11)(AX*8), X2, X2
	VINSERTF128  $1, X2, Y1, Y1
	VBROADCASTSD (DI)(AX*8), Y4
	VFMADD231PD  Y1, Y4, Y0
	INCQ         AX

test1:
	CMPQ    AX, CX
	JLT     by1
	MOVQ    sum+56(FP), BX
	VMOVUPD Y0, (BX)
	VZEROUPPER
	RET
