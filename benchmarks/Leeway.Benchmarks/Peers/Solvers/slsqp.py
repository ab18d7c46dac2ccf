"""Usage: slsqp.py MODEL.so SIZE TOLERANCE. SciPy's SLSQP on a compiled model; prints as solve.c does."""
import ctypes
import sys
import time

import numpy as np
from scipy.optimize import Bounds, minimize

model = ctypes.CDLL(sys.argv[1])
model.setup(int(sys.argv[2]))
n, m, entries = (ctypes.c_int.in_dll(model, name).value for name in ("n", "m", "jacobian_size"))


def array(name, kind, length):
    return np.array(ctypes.POINTER(kind).in_dll(model, name)[:length], dtype=kind)


start, lower, upper = (array(name, ctypes.c_double, n) for name in ("start", "lower", "upper"))
is_equality = array("is_equality", ctypes.c_int, m) == 1
pattern = array("jacobian_rows", ctypes.c_int, entries), array("jacobian_columns", ctypes.c_int, entries)
at, rows, gradient, sparse, dense = np.zeros(n), np.zeros(m + 1), np.zeros(n), np.zeros(entries), np.zeros((m, n))
at_, rows_, gradient_, sparse_ = (ctypes.c_void_p(each.ctypes.data) for each in (at, rows, gradient, sparse))
last = {}


def is_new(kind, x):
    known, last[kind] = last.get(kind), x.tobytes()
    at[:] = x
    return known != last[kind]


def values(x):
    if is_new("values", x):
        model.values(at_, rows_)
    return rows


def slopes(x):
    if is_new("slopes", x):
        model.slopes(at_, gradient_, sparse_)
        dense[pattern] = sparse
    return gradient, dense


constraints = [
    {"type": kind, "fun": lambda x, which=which: -values(x)[1:][which], "jac": lambda x, which=which: -slopes(x)[1][which]}
    for kind, which in (("eq", is_equality), ("ineq", ~is_equality)) if which.any()]
options = {"ftol": float(sys.argv[3]), "maxiter": 3000}
times, first = [], time.perf_counter()
while len(times) < 50 and time.perf_counter() - first < 0.5:
    began = time.perf_counter()
    found = minimize(lambda x: values(x)[0], start, jac=lambda x: slopes(x)[0].copy(), method="SLSQP",
                     bounds=Bounds(lower, upper), constraints=constraints, options=options)
    times.append(time.perf_counter() - began)

final = np.nan_to_num(values(found.x), nan=1e300)
print(min(times), final[0], np.where(is_equality, abs(final[1:]), final[1:]).max(initial=0))
