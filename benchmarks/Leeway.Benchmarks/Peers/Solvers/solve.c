/* Usage: solve nlopt|ipopt SIZE TOLERANCE. Prints the seconds for one solve, the objective and the worst violation. */
#include <coin/IpStdCInterface.h>
#include <nlopt.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include "model.h"

static double tolerance, *x, *rows, *gradient, *jacobian, *weights, *rows_at, *slopes_at;
static int *places;

/* The objective and the constraints are asked for apart, and computed together once. */
static int is_new(const double *at, double *last) {
  return memcmp(at, last, n * sizeof *at) && memcpy(last, at, n * sizeof *at);
}

static void need_values(const double *at) { if (is_new(at, rows_at)) values(at, rows); }
static void need_slopes(const double *at) { if (is_new(at, slopes_at)) slopes(at, gradient, jacobian); }

static double nlopt_objective(unsigned size, const double *at, double *out, void *data) {
  if (out) need_slopes(at), memcpy(out, gradient, n * sizeof *out);
  return need_values(at), rows[0];
}

static void nlopt_rows(unsigned count, double *result, unsigned size, const double *at, double *out, void *data) {
  int equality = data != NULL;
  need_values(at);
  for (int i = 0; i < m; i++) if (is_equality[i] == equality) result[places[i]] = rows[i + 1];
  if (!out) return;
  need_slopes(at), memset(out, 0, count * n * sizeof *out);
  for (int k = 0; k < jacobian_size; k++)
    if (is_equality[jacobian_rows[k]] == equality) out[places[jacobian_rows[k]] * n + jacobian_columns[k]] = jacobian[k];
}

static void with_nlopt(void) {
  int counts[2] = {0, 0};
  double best;
  for (int i = 0; i < m; i++) places[i] = counts[is_equality[i]]++, weights[i] = 1e-7;
  nlopt_opt solver = nlopt_create(NLOPT_LD_SLSQP, n);
  nlopt_set_lower_bounds(solver, lower), nlopt_set_upper_bounds(solver, upper);
  nlopt_set_min_objective(solver, nlopt_objective, NULL);
  nlopt_add_inequality_mconstraint(solver, counts[0], nlopt_rows, NULL, weights);
  nlopt_add_equality_mconstraint(solver, counts[1], nlopt_rows, counts, weights);
  nlopt_set_ftol_rel(solver, tolerance), nlopt_set_ftol_abs(solver, tolerance * 1e-3), nlopt_set_maxeval(solver, 3000);
  nlopt_optimize(solver, x, &best), nlopt_destroy(solver);
}

static Bool ipopt_f(Index size, Number *at, Bool moved, Number *out, UserDataPtr data) {
  return need_values(at), *out = rows[0], TRUE;
}

static Bool ipopt_g(Index size, Number *at, Bool moved, Index count, Number *out, UserDataPtr data) {
  return need_values(at), memcpy(out, rows + 1, m * sizeof *out), TRUE;
}

static Bool ipopt_gradient(Index size, Number *at, Bool moved, Number *out, UserDataPtr data) {
  return need_slopes(at), memcpy(out, gradient, n * sizeof *out), TRUE;
}

static Bool ipopt_jacobian(Index size, Number *at, Bool moved, Index count, Index entries, Index *i, Index *j, Number *out,
                           UserDataPtr data) {
  if (out) need_slopes(at), memcpy(out, jacobian, entries * sizeof *out);
  else memcpy(i, jacobian_rows, entries * sizeof *i), memcpy(j, jacobian_columns, entries * sizeof *j);
  return TRUE;
}

static Bool ipopt_hessian(Index size, Number *at, Bool moved, Number factor, Index count, Number *multipliers, Bool changed,
                          Index entries, Index *i, Index *j, Number *out, UserDataPtr data) {
  if (out) weights[0] = factor, memcpy(weights + 1, multipliers, m * sizeof *out), curvatures(at, weights, out);
  else memcpy(i, hessian_rows, entries * sizeof *i), memcpy(j, hessian_columns, entries * sizeof *j);
  return TRUE;
}

static void with_ipopt(void) {
  double *least = calloc(2 * m + 1, sizeof *least);
  for (int i = 0; i < m; i++) least[i] = is_equality[i] ? 0 : -INFINITY;
  IpoptProblem solver = CreateIpoptProblem(n, lower, upper, m, m ? least : NULL, m ? least + m : NULL, jacobian_size, hessian_size,
                                           0, ipopt_f, ipopt_g, ipopt_gradient, ipopt_jacobian, ipopt_hessian);
  AddIpoptIntOption(solver, "print_level", 0), AddIpoptStrOption(solver, "sb", "yes");
  AddIpoptNumOption(solver, "tol", tolerance), AddIpoptNumOption(solver, "max_cpu_time", 60);
  IpoptSolve(solver, x, NULL, NULL, NULL, NULL, NULL, NULL), FreeIpoptProblem(solver), free(least);
}

static double now(void) {
  struct timespec time;
  return clock_gettime(CLOCK_MONOTONIC, &time), time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **words) {
  setup(atoi(words[2])), tolerance = atof(words[3]);
  x = calloc(n, 8), gradient = calloc(n, 8), rows_at = calloc(n, 8), slopes_at = calloc(n, 8);
  rows = calloc(m + 1, 8), weights = calloc(m + 1, 8), jacobian = calloc(jacobian_size + 1, 8), places = calloc(m + 1, 4);
  double best = INFINITY, worst = 0, first = now();
  for (int batch = 0; batch < 9 && now() - first < 2; batch++) {
    double began = now();
    int calls = 0;
    do {
      memcpy(x, start, n * sizeof *x), rows_at[0] = slopes_at[0] = NAN, calls++;
      strcmp(words[1], "ipopt") ? with_nlopt() : with_ipopt();
    } while (now() - began < 0.03);
    best = fmin(best, (now() - began) / calls);
  }

  values(x, rows);
  for (int i = 0; i < m; i++) worst = fmax(worst, is_equality[i] ? fabs(rows[i + 1]) : rows[i + 1]);
  return printf("%.6e %.17e %.6e\n", best, isfinite(rows[0]) ? rows[0] : 1e300, fmin(worst, 1e300)) < 0;
}
