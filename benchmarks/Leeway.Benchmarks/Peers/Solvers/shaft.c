/* The lightest stepped beam of diameters d[0..n - 1], within a stress, a taper and a deflection at the tip. */
#include "model.h"

static double arm(int i) { return (double)(n - i) / n; }
static double give(int i) { return (arm(i) * arm(i) * arm(i) - arm(i + 1) * arm(i + 1) * arm(i + 1)) / 1.5; }

void setup(int size) {
  for (int i = 0; i < size; i++) variable(2, 0.3, 3), bends(i, i);
  for (int i = 0; i < size; i++) constraint(0), depends(i);
  for (int i = 0; i + 1 < size; i++) constraint(0), depends(i), depends(i + 1);
  constraint(0);
  for (int i = 0; i < size; i++) depends(i);
}

void values(const double *d, double *rows) {
  rows[0] = 0, rows[m] = -1;
  for (int i = 0; i < n; i++) {
    double cube = d[i] * d[i] * d[i];
    rows[0] += d[i] * d[i] / n, rows[1 + i] = arm(i) / cube - 1, rows[m] += give(i) / (cube * d[i]);
    if (i + 1 < n) rows[1 + n + i] = (d[i] - d[i + 1]) * n - 1;
  }
}

void slopes(const double *d, double *gradient, double *jacobian) {
  for (int i = 0; i < n; i++) {
    double fourth = d[i] * d[i] * d[i] * d[i];
    gradient[i] = 2 * d[i] / n, jacobian[i] = -3 * arm(i) / fourth, jacobian[3 * n - 2 + i] = -4 * give(i) / (fourth * d[i]);
    if (i + 1 < n) jacobian[n + 2 * i] = n, jacobian[n + 2 * i + 1] = -n;
  }
}

void curvatures(const double *d, const double *weights, double *hessian) {
  for (int i = 0; i < n; i++) {
    double fifth = d[i] * d[i] * d[i] * d[i] * d[i];
    hessian[i] = weights[0] * 2 / n + (weights[1 + i] * 12 * arm(i) + weights[m] * 20 * give(i) / d[i]) / fifth;
  }
}
