/* The least variance for a given return, with a full covariance matrix. */
#include "model.h"

static double *covariance;

static double gain(int i) { return 1 + (i + 1.0) / n; }

void setup(int size) {
  covariance = malloc(size * size * sizeof *covariance);
  for (int i = 0; i < size; i++) variable(1, 0, INFINITY);
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      covariance[i * n + j] = gain(i) * gain(j) / (1 + abs(i - j)) / n;
      if (j <= i) bends(i, j);
    }

  for (int row = 0; row < 2; row++) {
    constraint(row == 0);
    for (int i = 0; i < n; i++) depends(i);
  }
}

static double pull(const double *x, int i) {
  double sum = 0;
  for (int j = 0; j < n; j++) sum += covariance[i * n + j] * x[j];
  return sum;
}

void values(const double *x, double *rows) {
  rows[0] = 0, rows[1] = -1, rows[2] = 1.75;
  for (int i = 0; i < n; i++) rows[0] += x[i] * pull(x, i), rows[1] += x[i] / n, rows[2] -= gain(i) * x[i] / n;
}

void slopes(const double *x, double *gradient, double *jacobian) {
  for (int i = 0; i < n; i++) gradient[i] = 2 * pull(x, i), jacobian[i] = 1.0 / n, jacobian[n + i] = -gain(i) / n;
}

void curvatures(const double *x, const double *weights, double *hessian) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j <= i; j++) *hessian++ = 2 * weights[0] * covariance[i * n + j];
}
