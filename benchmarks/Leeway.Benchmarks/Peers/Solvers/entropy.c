/* The distribution of most entropy with given cosine moments: one full equality for every five variables. */
#include "model.h"

static double *waves;

void setup(int size) {
  waves = malloc(size * size * sizeof *waves);
  for (int i = 0; i < size; i++) variable(1, 1e-6, INFINITY), bends(i, i);
  for (int k = 0; k < size / 5; k++) {
    constraint(1);
    for (int i = 0; i < n; i++) depends(i), waves[k * n + i] = cos(M_PI * k * (i + 0.5) / n) / n;
  }
}

void values(const double *x, double *rows) {
  rows[0] = 0;
  for (int i = 0; i < n; i++) rows[0] += x[i] * log(x[i]) / n;
  for (int k = 0; k < m; k++) {
    double sum = 0;
    for (int i = 0; i < n; i++) sum += waves[k * n + i] * x[i];
    rows[1 + k] = sum - 1.0 / (1 + k);
  }
}

void slopes(const double *x, double *gradient, double *jacobian) {
  for (int i = 0; i < n; i++) gradient[i] = (log(x[i]) + 1) / n;
  for (int k = 0; k < m * n; k++) jacobian[k] = waves[k];
}

void curvatures(const double *x, const double *weights, double *hessian) {
  for (int i = 0; i < n; i++) hessian[i] = weights[0] / (n * x[i]);
}
