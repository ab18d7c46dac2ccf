"""A cantilever truss of two square bays, solved by the force method with one redundant diagonal in each bay.

    wall --1-- b --2-- d        7 and 9 are the diagonals that fall away from the wall,
               5       6        and 8 and 10 those that rise.
    wall --3-- a --4-- c
"""
import json
import math
import sys

BAY = 360.0  # in
DENSITY = 0.1  # lb/in3
ROOT2 = math.sqrt(2)
LENGTHS = [BAY] * 6 + [BAY * ROOT2] * 4

# The forces that balance each other within one bay, for a tension of 1 in its diagonals.
SIDE = -1 / ROOT2
INNER = [SIDE, 0, SIDE, 0, SIDE, 0, 1, 1, 0, 0]
OUTER = [0, SIDE, 0, SIDE, SIDE, SIDE, 0, 0, 1, 1]


def tensions(area: list[float], hung: float, lifted: float) -> list[float]:
    """Statics with bars 8 and 10 cut, then the forces in those two that close the cuts."""
    net = hung - lifted
    cut = [net, 0, -3 * net, -net, lifted - net, lifted, 2 * ROOT2 * net, 0, ROOT2 * net, 0]

    def work(first: list[float], second: list[float]) -> float:
        return sum(p * q * length / a for p, q, length, a in zip(first, second, LENGTHS, area))

    own_inner, own_outer, mutual = work(INNER, INNER), work(OUTER, OUTER), work(INNER, OUTER)
    gap_inner, gap_outer = work(INNER, cut), work(OUTER, cut)
    determinant = own_inner * own_outer - mutual ** 2
    inner = (mutual * gap_outer - own_outer * gap_inner) / determinant
    outer = (mutual * gap_inner - own_inner * gap_outer) / determinant
    return [force + inner * p + outer * q for force, p, q in zip(cut, INNER, OUTER)]


for request in sys.stdin:
    inputs = json.loads(request)["inputs"]
    areas = inputs["area"]
    weight = DENSITY * sum(a * length for a, length in zip(areas, LENGTHS))
    stress = [force / a for force, a in zip(tensions(areas, inputs["hung"], inputs["lifted"]), areas)]
    print(json.dumps({"outputs": {"weight": weight, "stress": stress}}), flush=True)
