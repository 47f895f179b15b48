//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"
#include "list_amd64.h"

// KEEPS sets the lanes of out for which RatioFilter.Keeps holds, on the four entries from AX+skip.
#define KEEPS(skip, out) \
	VPMOVSXBD skip(R9)(AX*1), X3         \
	VCVTDQ2PD X3, Y3                     \
	VMULPD    (8*skip)(SI)(AX*8), Y3, Y4 \
	VMULPD    (8*skip)(R8)(AX*8), Y3, Y5 \
	VMULPD    Y0, Y4, Y4                 \
	VCMPPD    $1, Y4, Y2, out            \
	VMULPD    Y1, Y4, Y4                 \
	VCMPPD    $2, Y4, Y5, Y5             \
	VANDPD    Y5, out, out

// func selectAVX2(f *RatioFilter, index []int32, alpha, dual []float64, move []int8) int
TEXT ·selectAVX2(SB), NOSPLIT, $0-112
	MOVQ         f+0(FP), AX
	VBROADCASTSD RatioFilter_Sign(AX), Y0
	VBROADCASTSD RatioFilter_MaxStep(AX), Y1
	VBROADCASTSD RatioFilter_MinPivot(AX), Y2
	MOVQ         index_base+8(FP), DI
	MOVQ         alpha_base+32(FP), SI
	MOVQ         alpha_len+40(FP), CX
	MOVQ         dual_base+56(FP), R8
	MOVQ         move_base+80(FP), R9
	LIST_START
	JMP          test

by8:
	KEEPS(0, Y6)
	KEEPS(4, Y7)
	LIST_APPEND(Y6, Y7)

test:
	CMPQ AX, CX
	JLT  by8
	MOVQ BX, ret+104(FP)
	VZEROUPPER
	RET

DATA meritLimits<>+0(SB)/8, $1e-37
DATA meritLimits<>+8(SB)/8, $1e37
GLOBL meritLimits<>(SB), RODATA|NOPTR, $16

// func moveAllAVX2(r *Rows, s *EdgeStep, column, tau []float64)
TEXT ·moveAllAVX2(SB), NOSPLIT, $0-64
	MOVQ         r+0(FP), AX
	MOVQ         Rows_Value(AX), R8
	MOVQ         Rows_Lower(AX), R9
	MOVQ         Rows_Upper(AX), R10
	MOVQ         Rows_Weight(AX), R11
	MOVQ         Rows_Merit(AX), R12
	VBROADCASTSD Rows_Tolerance(AX), Y8
	MOVQ         s+8(FP), AX
	VBROADCASTSD EdgeStep_Step(AX), Y9
	VBROADCASTSD EdgeStep_Square(AX), Y10
	VBROADCASTSD EdgeStep_Cross(AX), Y11
	VBROADCASTSD EdgeStep_MinWeight(AX), Y12
	VBROADCASTSD meritLimits<>+0(SB), Y13
	VBROADCASTSD meritLimits<>+8(SB), Y14
	MOVQ         column_base+16(FP), SI
	MOVQ         column_len+24(FP), CX
	MOVQ         tau_base+40(FP), DI
	XORQ         AX, AX
	JMP          test

by4:
	VMOVUPD      (SI)(AX*8), Y0
	VMOVUPD      (R8)(AX*8), Y1
	VFNMADD231PD Y9, Y0, Y1
	VMOVUPD      Y1, (R8)(AX*8)      // value
	VMULPD       (DI)(AX*8), Y11, Y2
	VFMADD231PD  Y10, Y0, Y2
	VFMADD213PD  (R11)(AX*8), Y0, Y2
	VMAXPD       Y12, Y2, Y2
	VMOVUPD      Y2, (R11)(AX*8)     // weight
	VMOVUPD      (R9)(AX*8), Y3
	VSUBPD       Y1, Y3, Y3
	VSUBPD       (R10)(AX*8), Y1, Y1
	VMAXPD       Y3, Y1, Y1          // violation
	VCMPPD       $1, Y1, Y8, Y3
	VMULPD       Y1, Y1, Y1
	VDIVPD       Y2, Y1, Y1
	VADDPD       Y13, Y1, Y1
	VMINPD       Y14, Y1, Y1
	VANDPD       Y3, Y1, Y1
	VCVTPD2PSY   Y1, X1
	VMOVUPS      X1, (R12)(AX*4)     // merit
	ADDQ         $4, AX

test:
	CMPQ AX, CX
	JLT  by4
	VZEROUPPER
	RET
