/* A loaded string over a hump: heights y[0..n - 1], with 0 at both ends. */
#include "model.h"

static double height(const double *y, int i) { return i < 0 || i >= n ? 0 : y[i]; }
static double rise(const double *y, int i) { return (height(y, i) - height(y, i - 1)) * (n + 1); }

void setup(int size) {
  for (int i = 0; i < size; i++) {
    double t = (i + 1.0) / (size + 1);
    variable(t * (1 - t), 0.2 - 4 * (t - 0.4) * (t - 0.4), INFINITY), bends(i, i);
    if (i > 0) bends(i, i - 1);
  }
}

void values(const double *y, double *rows) {
  rows[0] = 0;
  for (int i = 0; i <= n; i++) rows[0] += (sqrt(1 + rise(y, i) * rise(y, i)) + height(y, i)) / (n + 1);
}

void slopes(const double *y, double *gradient, double *jacobian) {
  double left = rise(y, 0) / sqrt(1 + rise(y, 0) * rise(y, 0));
  for (int i = 0; i < n; i++) {
    double right = rise(y, i + 1) / sqrt(1 + rise(y, i + 1) * rise(y, i + 1));
    gradient[i] = left - right + 1.0 / (n + 1), left = right;
  }
}

static double stiffness(const double *y, int i) {
  double square = 1 + rise(y, i) * rise(y, i);
  return (n + 1) / (square * sqrt(square));
}

void curvatures(const double *y, const double *weights, double *hessian) {
  double left = weights[0] * stiffness(y, 0);
  for (int i = 0; i < n; i++) {
    double right = weights[0] * stiffness(y, i + 1);
    *hessian++ = left + right;
    if (i > 0) *hessian++ = -left;
    left = right;
  }
}
