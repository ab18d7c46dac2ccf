/* Collects a problem's bounds and patterns. */
#include "model.h"

int n, m, jacobian_size, hessian_size;
double *start, *lower, *upper;
int *is_equality, *jacobian_rows, *jacobian_columns, *hessian_rows, *hessian_columns;

/* An array doubles whenever its length reaches a power of two. */
#define APPEND(array, length, value) \
  (array = (length & (length - 1)) ? array : realloc(array, (2 * length + 1) * sizeof *array), array[length] = value)

void variable(double first, double low, double high) {
  APPEND(start, n, first), APPEND(lower, n, low), APPEND(upper, n, high), n++;
}

void constraint(int equality) { APPEND(is_equality, m, equality), m++; }

void depends(int column) {
  APPEND(jacobian_rows, jacobian_size, m - 1), APPEND(jacobian_columns, jacobian_size, column), jacobian_size++;
}

void bends(int row, int column) {
  APPEND(hessian_rows, hessian_size, row), APPEND(hessian_columns, hessian_size, column), hessian_size++;
}
