//go:build !purego && !checked

#include "textflag.h"
#include "list_amd64.h"

// SPREAD_MAX leaves the largest lane of Y0 in all of them. Floats that are not negative compare as
// integers do.
#define SPREAD_MAX \
	VPERM2I128 $1, Y0, Y0, Y1 \
	VPMAXSD    Y1, Y0, Y0     \
	VPSHUFD    $0x4e, Y0, Y1  \
	VPMAXSD    Y1, Y0, Y0     \
	VPSHUFD    $0xb1, Y0, Y1  \
	VPMAXSD    Y1, Y0, Y0

// FIND sets AX to the first index at SI that holds the 32 bits spread over Y0. There must be one.
#define FIND \
	MOVQ      $-8, AX            \
find:                                \
	ADDQ      $8, AX             \
	VPCMPEQD  (SI)(AX*4), Y0, Y1 \
	VMOVMSKPS Y1, DX             \
	TESTL     DX, DX             \
	JZ        find               \
	TZCNTL    DX, DX             \
	ADDQ      DX, AX

// func argMaxAVX2(x []float32) (index int, largest float32)
TEXT ·argMaxAVX2(SB), NOSPLIT, $0-36
	MOVQ  x_base+0(FP), SI
	MOVQ  x_len+8(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

by16:
	VPMAXSD -64(SI)(CX*4), Y0, Y0
	VPMAXSD -32(SI)(CX*4), Y1, Y1
	SUBQ    $16, CX
	JGT     by16
	VPMAXSD Y1, Y0, Y0
	SPREAD_MAX
	FIND
	MOVQ    AX, index+24(FP)
	VMOVSS  X0, largest+32(FP)
	VZEROUPPER
	RET

// func blockMaxAVX2(largest, x []float32)
TEXT ·blockMaxAVX2(SB), NOSPLIT, $0-48
	MOVQ largest_base+0(FP), DI
	MOVQ largest_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	JMP  test

block:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VPMAXSD 64(SI), Y0, Y0
	VPMAXSD 96(SI), Y1, Y1
	VPMAXSD 128(SI), Y0, Y0
	VPMAXSD 160(SI), Y1, Y1
	VPMAXSD 192(SI), Y0, Y0
	VPMAXSD 224(SI), Y1, Y1
	VPMAXSD Y1, Y0, Y0
	SPREAD_MAX
	VMOVSS  X0, (DI)
	ADDQ    $256, SI
	ADDQ    $4, DI

test:
	DECQ CX
	JGE  block
	VZEROUPPER
	RET

// func findAVX2(x []int32, v int32) int
TEXT ·findAVX2(SB), NOSPLIT, $0-40
	MOVQ         x_base+0(FP), SI
	MOVL         v+24(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	FIND
	MOVQ         AX, ret+32(FP)
	VZEROUPPER
	RET

// func nonzerosAVX2(index []int32, x []float64) int
TEXT ·nonzerosAVX2(SB), NOSPLIT, $0-56
	MOVQ   index_base+0(FP), DI
	MOVQ   x_base+24(FP), SI
	MOVQ   x_len+32(FP), CX
	VXORPD Y0, Y0, Y0
	LIST_START
	JMP    test

by8:
	VCMPPD $4, (SI)(AX*8), Y0, Y1
	VCMPPD $4, 32(SI)(AX*8), Y0, Y2
	LIST_APPEND(Y1, Y2)

test:
	CMPQ AX, CX
	JLT  by8
	MOVQ BX, ret+48(FP)
	VZEROUPPER
	RET
