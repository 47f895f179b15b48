//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"
#include "list_amd64.h"

// The sparse loops are scalar, since gathers and scatters are slower than plain loads and stores on
// most processors. DI is the dense vector, R8 the indices and R9 the values.

DATA tiny<>+0(SB)/8, $1e-14
GLOBL tiny<>(SB), RODATA|NOPTR, $8

// SWEEP_ENTRY applies entry AX+k; R10 is the owners.
#define SWEEP_ENTRY(k) \
	MOVL         (4*k)(R10)(AX*4), SI \
	MOVL         (4*k)(R8)(AX*4), DX  \
	VMOVSD       (8*k)(R9)(AX*8), X1  \
	VMOVSD       (DI)(SI*8), X0       \
	VFNMADD213SD (DI)(DX*8), X1, X0   \
	VMOVSD       X0, (DI)(DX*8)

// HYPER_START loads a hypersparse solve: the lines go to R10, the marks to R12, the end of the list to R14,
// the work to R11, Tiny to X3 and the sign bit to X4.
#define HYPER_START \
	MOVQ     t+0(FP), AX             \
	MOVQ     Triangle_Lines(AX), R10 \
	MOVQ     Triangle_Index(AX), R8  \
	MOVQ     Triangle_Value(AX), R9  \
	MOVQ     w+8(FP), AX             \
	MOVQ     Hypersparse_X(AX), DI          \
	MOVQ     Hypersparse_Marks(AX), R12     \
	MOVQ     Hypersparse_List(AX), R14      \
	MOVQ     (Hypersparse_List+8)(AX), DX   \
	LEAQ     (R14)(DX*4), R14        \
	MOVQ     Hypersparse_Work(AX), R11      \
	VMOVSD   tiny<>(SB), X3          \
	VPCMPEQQ X4, X4, X4              \
	VPSLLQ   $63, X4, X4

#define HYPER_END \
	MOVQ w+8(FP), AX            \
	SUBQ Hypersparse_List(AX), R14     \
	SHRQ $2, R14                \
	MOVQ R14, (Hypersparse_List+8)(AX) \
	MOVQ R11, Hypersparse_Work(AX)     \
	VZEROUPPER

// VISIT solves with line SI, whose mark is already cleared, and jumps to next. Each line that it marks
// is fetched ahead, since on a large problem a visit is mostly the wait for it.
#define VISIT(next) \
	ADDQ         $const_VisitWork, R11         \
	LEAQ         (SI)(SI*1), DX                \
	VMOVSD       (DI)(SI*8), X0                \
	VMULSD       Line_Scale(R10)(DX*8), X0, X2 \
	MOVL         Line_From(R10)(DX*8), AX      \
	MOVL         Line_To(R10)(DX*8), CX        \
	VANDNPD      X2, X4, X1                    \
	VUCOMISD     X3, X1                        \
	JLS          drop                          \
	VMOVSD       X2, (DI)(SI*8)                \
	MOVL         SI, (R14)                     \
	ADDQ         $4, R14                       \
	ADDQ         CX, R11                       \
	SUBQ         AX, R11                       \
	CMPQ         AX, CX                        \
	JGE          next                          \
entry:                                             \
	MOVL         (R8)(AX*4), DX                \
	VMOVSD       (R9)(AX*8), X1                \
	VFNMADD213SD (DI)(DX*8), X0, X1            \
	VMOVSD       X1, (DI)(DX*8)                \
	LEAQ         (DX)(DX*1), R13               \
	PREFETCHT0   (R10)(R13*8)                  \
	MOVL         $1, R13                       \
	SHLXQ        DX, R13, R13                  \
	SHRL         $6, DX                        \
	ORQ          R13, (R12)(DX*8)              \
	INCQ         AX                            \
	CMPQ         AX, CX                        \
	JLT          entry                         \
	JMP          next                          \
drop:                                              \
	MOVQ         $0, (DI)(SI*8)                \
	JMP          next

// ZERO_WORDS shifts into DX a bit for each of the four marks words from BX+k, set if the word is zero.
#define ZERO_WORDS(k) \
	VPCMPEQQ  (8*k)(R12)(BX*8), Y5, Y6 \
	VMOVMSKPD Y6, AX                   \
	SHLL      $4, DX                   \
	ORL       AX, DX

// MARKED16 sets bit k of DX if marks word BX+k is not zero, for k below 16, and the zero flag if none is.
#define MARKED16 \
	VPXOR Y5, Y5, Y5 \
	XORL  DX, DX     \
	ZERO_WORDS(12)   \
	ZERO_WORDS(8)    \
	ZERO_WORDS(4)    \
	ZERO_WORDS(0)    \
	XORL  $0xffff, DX

// SETTLE does the work of Settle on four entries from AX+k, which are in reg, and leaves their test there.
#define SETTLE(k, reg) \
	VANDNPD reg, Y1, Y4     \
	VCMPPD  $1, Y4, Y0, Y4  \
	VANDPD  Y4, reg, reg    \
	VMOVUPD reg, (8*k)(SI)(AX*8) \
	VMOVAPD Y4, reg

// func sweepAVX2(t *Triangle, x []float64, e, count, step int)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-56
	MOVQ t+0(FP), AX
	MOVQ Triangle_Index(AX), R8
	MOVQ Triangle_Value(AX), R9
	MOVQ Triangle_Owner(AX), R10
	MOVQ x_base+8(FP), DI
	MOVQ e+32(FP), AX
	MOVQ count+40(FP), CX
	MOVQ step+48(FP), BX
	TESTQ BX, BX
	JGT  testUp
	JMP  testDown

up:
	SWEEP_ENTRY(0)
	SWEEP_ENTRY(1)
	SWEEP_ENTRY(2)
	SWEEP_ENTRY(3)
	ADDQ $4, AX

testUp:
	SUBQ $4, CX
	JGE  up
	JMP  rest

down:
	SWEEP_ENTRY(0)
	SWEEP_ENTRY(-1)
	SWEEP_ENTRY(-2)
	SWEEP_ENTRY(-3)
	SUBQ $4, AX

testDown:
	SUBQ $4, CX
	JGE  down

rest:
	ADDQ $4, CX
	JZ   done

by1:
	SWEEP_ENTRY(0)
	ADDQ BX, AX
	DECQ CX
	JNZ  by1

done:
	RET

// func settleAVX2(list []int32, x, scale []float64, from int) int
TEXT ·settleAVX2(SB), NOSPLIT, $0-88
	MOVQ         list_base+0(FP), DI
	MOVQ         x_base+24(FP), SI
	MOVQ         x_len+32(FP), CX
	MOVQ         scale_base+48(FP), R8
	VBROADCASTSD tiny<>(SB), Y0
	VPCMPEQQ     Y1, Y1, Y1
	VPSLLQ       $63, Y1, Y1
	LIST_START
	MOVQ         from+72(FP), AX
	VMOVD        AX, X15
	VPBROADCASTD X15, Y15
	JMP          test

by8:
	VMOVUPD (SI)(AX*8), Y2
	VMOVUPD 32(SI)(AX*8), Y3
	TESTQ   R8, R8
	JZ      scaled
	VMULPD  (R8)(AX*8), Y2, Y2
	VMULPD  32(R8)(AX*8), Y3, Y3

scaled:
	SETTLE(0, Y2)
	SETTLE(4, Y3)
	LIST_APPEND(Y2, Y3)

test:
	CMPQ AX, CX
	JLT  by8
	MOVQ BX, ret+80(FP)
	VZEROUPPER
	RET

// func forwardAVX2(t *Triangle, w *Hypersparse, to, limit int) int
// BX is the current marks word, and R15 the number of words.
TEXT ·forwardAVX2(SB), NOSPLIT, $0-40
	HYPER_START
	MOVQ (Hypersparse_Marks+8)(AX), R15
	XORQ BX, BX

word:
	MOVQ   (R12)(BX*8), AX
	TZCNTQ AX, SI
	JCS    seek
	MOVQ   BX, DX
	SHLQ   $6, DX
	ADDQ   DX, SI
	CMPQ   SI, to+16(FP)
	JGE    finished
	CMPQ   R11, limit+24(FP)
	JGT    done
	BLSRQ  AX, AX
	MOVQ   AX, (R12)(BX*8)
	VISIT(word)

seek:
	INCQ BX

seek16:
	LEAQ   16(BX), DX
	CMPQ   DX, R15
	JGT    nearEnd
	MARKED16
	JNZ    found
	ADDQ   $16, BX
	JMP    seek16

found:
	TZCNTL DX, DX
	ADDQ   DX, BX
	JMP    word

nearEnd:
	CMPQ BX, R15
	JLT  word

finished:
	MOVQ to+16(FP), SI

done:
	MOVQ SI, ret+32(FP)
	HYPER_END
	RET

// func backwardAVX2(t *Triangle, w *Hypersparse, from, limit int) int
// BX is the current marks word, and R15 the one that holds from.
TEXT ·backwardAVX2(SB), NOSPLIT, $0-40
	HYPER_START
	MOVQ (Hypersparse_Marks+8)(AX), BX
	MOVQ from+16(FP), R15
	SHRQ $6, R15
	JMP  seek

word:
	MOVQ   (R12)(BX*8), AX
	BSRQ   AX, CX
	JZ     seek
	MOVQ   BX, SI
	SHLQ   $6, SI
	ADDQ   CX, SI
	CMPQ   SI, from+16(FP)
	JLT    finished
	CMPQ   R11, limit+24(FP)
	JGT    gaveUp
	BTRQ   CX, AX
	MOVQ   AX, (R12)(BX*8)
	VISIT(word)

seek:
	CMPQ BX, R15
	JLE  finished
	CMPQ BX, $16
	JLT  nearStart
	SUBQ $16, BX
	MARKED16
	JZ   seek
	BSRL DX, DX
	ADDQ DX, BX
	JMP  word

nearStart:
	DECQ BX
	JMP  word

gaveUp:
	INCQ SI
	JMP  done

finished:
	MOVQ from+16(FP), SI

done:
	MOVQ SI, ret+32(FP)
	HYPER_END
	RET
