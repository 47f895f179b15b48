/* A peer built on the AMPL Solver Library, for ampl_test.go.
 *
 *   asl model STUB        prints the model in STUB.nl as the library reads it
 *   asl binary STUB OUT   writes it again as OUT.nl, in binary form
 *   asl answer STUB       prints the result code, the values and the duals in STUB.sol, on a line each
 */
#include <string.h>

#include "asl.h"

static void print_line(const real *numbers, int count) {
	for (int k = 0; numbers && k < count; k++)
		printf(" %.17g", numbers[k]);
	printf("\n");
}

static void print_model(ASL *asl) {
	real *zero = M1zapalloc((n_var + 1) * sizeof(real));
	printf("%d %.17g\n", n_obj ? objtype[0] : 0, n_obj ? objval(0, zero, NULL) : 0.);
	real *terms = M1alloc((n_var + 1) * sizeof(real));
	memset(terms, 0, n_var * sizeof(real));
	for (ograd *g = n_obj ? Ograd[0] : NULL; g; g = g->next)
		terms[g->varno] = g->coef;
	print_line(terms, n_var);
	for (int j = 0; j < n_var; j++)
		printf("%.17g %.17g %d\n", LUv[2 * j], LUv[2 * j + 1], j >= n_var - nbv - niv);
	for (int i = 0; i < n_con; i++) {
		real constant = conival(i, zero, NULL);
		printf("%.17g %.17g\n", LUrhs[2 * i] - constant, LUrhs[2 * i + 1] - constant);
		memset(terms, 0, n_var * sizeof(real));
		for (cgrad *g = Cgrad[i]; g; g = g->next)
			terms[g->varno] = g->coef;
		print_line(terms, n_var);
	}
}

int main(int argc, char **argv) {
	if (argc < 3)
		return 2;
	ASL *asl = ASL_alloc(ASL_read_fg);
	FILE *nl = jac0dim(argv[2], (fint)strlen(argv[2]));
	if (!strcmp(argv[1], "binary")) {
		want_xpi0 = 3;
		fg_wread(nl, ASL_keep_all_suffixes);
		return fg_write(argv[3], NULL, ASL_write_binary);
	}
	fg_read(nl, 0);
	if (!strcmp(argv[1], "model")) {
		print_model(asl);
		return 0;
	}
	real *values = NULL, *duals = NULL;
	if (!read_soln(&values, &duals))
		return 1;
	printf("%d\n", solve_result_num);
	print_line(values, n_var);
	print_line(duals, n_con);
	return 0;
}
