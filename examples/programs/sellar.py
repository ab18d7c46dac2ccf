"""The two disciplines of the problem of Sellar, Batill and Renaud (1996). The argument picks one."""
import json
import math
import sys


def first(x, z1, z2, y2):
    return {"outputs": {"y1": z1**2 + z2 + x - 0.2 * y2}}


def second(z1, z2, y1):
    if y1 < 0:
        return {"error": "y1 is negative"}
    return {"outputs": {"y2": math.sqrt(y1) + z1 + z2}}


discipline = {"first": first, "second": second}[sys.argv[1]]
for line in sys.stdin:
    print(json.dumps(discipline(**json.loads(line)["inputs"])), flush=True)
