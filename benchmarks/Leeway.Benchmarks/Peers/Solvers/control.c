/* Steering a cubic plant by Euler steps: the state is x[2 i] and the control x[2 i + 1]. */
#include "model.h"

static int steps;

void setup(int size) {
  steps = size / 2;
  for (int i = 0; i < steps; i++) {
    variable(1, -INFINITY, INFINITY), variable(0, -0.6, 0.6), bends(2 * i, 2 * i), bends(2 * i + 1, 2 * i + 1);
    constraint(1), depends(2 * i), depends(2 * i + 1);
    if (i > 0) depends(2 * i - 2);
  }
}

void values(const double *x, double *rows) {
  rows[0] = 0;
  for (int i = 0; i < steps; i++) {
    double y = x[2 * i], u = x[2 * i + 1];
    rows[0] += (4 * y * y + u * u) / steps, rows[1 + i] = (y - (i > 0 ? x[2 * i - 2] : 1)) * steps + y * y * y - u;
  }
}

void slopes(const double *x, double *gradient, double *jacobian) {
  for (int i = 0; i < steps; i++) {
    gradient[2 * i] = 8 * x[2 * i] / steps, gradient[2 * i + 1] = 2 * x[2 * i + 1] / steps;
    *jacobian++ = steps + 3 * x[2 * i] * x[2 * i], *jacobian++ = -1;
    if (i > 0) *jacobian++ = -steps;
  }
}

void curvatures(const double *x, const double *weights, double *hessian) {
  for (int i = 0; i < steps; i++)
    *hessian++ = weights[0] * 8 / steps + weights[1 + i] * 6 * x[2 * i], *hessian++ = weights[0] * 2 / steps;
}
