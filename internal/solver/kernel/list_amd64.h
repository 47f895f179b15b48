// These macros build a list of indices at DI, counted in BX, from comparisons on eight entries at a
// time. AX is the index of the first of the eight; Y15 holds it in every lane.

#define LIST_START \
	XORQ         AX, AX          \
	XORQ         BX, BX          \
	LEAQ         ·setBits(SB), R13 \
	VPXOR        Y15, Y15, Y15   \
	MOVL         $8, DX          \
	VMOVD        DX, X14         \
	VPBROADCASTD X14, Y14

// LIST_APPEND appends the indices whose lanes are set in low and high, and steps to the next eight.
#define LIST_APPEND(low, high) \
	VMOVMSKPD low, DX            \
	VMOVMSKPD high, R12          \
	SHLL      $4, R12            \
	ORL       R12, DX            \
	VPMOVZXBD (R13)(DX*8), Y13   \
	VPADDD    Y15, Y13, Y13      \
	VMOVDQU   Y13, (DI)(BX*4)    \
	POPCNTL   DX, DX             \
	ADDQ      DX, BX             \
	VPADDD    Y14, Y15, Y15      \
	ADDQ      $8, AX
