"""Fits a formula of x and b1, b2... with SciPy's least_squares. Prints its version, the model's runs and the sum of squares.

The arguments are the formula, the digits to which its values are rounded, and JSON lists of x, the data and the start.
"""
import json
import sys

import numpy
import scipy
import scipy.optimize

formula, digits = sys.argv[1].replace("^", "**"), int(sys.argv[2])
x, measured, start = (numpy.array(json.loads(text), dtype=float) for text in sys.argv[3:])
runs = 0


def residuals(b: numpy.ndarray) -> numpy.ndarray:
    global runs
    runs += 1
    names = {f"b{j + 1}": value for j, value in enumerate(b)} | {"x": x}
    return numpy.array([float(f"{value:.{digits}g}") for value in eval(formula, vars(numpy) | names)]) - measured


# The default step is lost in the rounding, so a rounded model gets the root of its precision.
with numpy.errstate(all="ignore"):
    found = scipy.optimize.least_squares(residuals, start, diff_step=None if digits > 15 else 10 ** (-digits / 2))
print(scipy.__version__, runs, 2 * found.cost)
