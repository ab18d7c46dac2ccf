"""The two disciplines of the problem of Sellar, Batill and Renaud (1996). The argument picks one."""
import json
import math
import sys
from collections.abc import Callable


def first(x: float, z1: float, z2: float, y2: float) -> dict[str, object]:
    return {"outputs": {"y1": z1**2 + z2 + x - 0.2 * y2}}


def second(z1: float, z2: float, y1: float) -> dict[str, object]:
    if y1 < 0:
        return {"error": "y1 is negative"}
    return {"outputs": {"y2": math.sqrt(y1) + z1 + z2}}


disciplines: dict[str, Callable[..., dict[str, object]]] = {"first": first, "second": second}
discipline = disciplines[sys.argv[1]]
for line in sys.stdin:
    print(json.dumps(discipline(**json.loads(line)["inputs"])), flush=True)
