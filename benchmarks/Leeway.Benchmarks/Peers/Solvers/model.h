/* A problem for the peers: make row 0 small, and keep each other row at most 0, or at 0 if it is an equality. */
#include <math.h>
#include <stdlib.h>

extern int n, m, jacobian_size, hessian_size;
extern double *start, *lower, *upper;
extern int *is_equality, *jacobian_rows, *jacobian_columns, *hessian_rows, *hessian_columns;

/* For setup to call, in order. Constraints count from 0; the Hessian is its lower triangle, and may repeat an entry. */
void variable(double first, double low, double high);
void constraint(int equality);
void depends(int column);
void bends(int row, int column);

/* Written for each problem. */
void setup(int size);
void values(const double *x, double *rows);
void slopes(const double *x, double *gradient, double *jacobian);
void curvatures(const double *x, const double *weights, double *hessian);
