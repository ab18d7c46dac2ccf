"""A cantilever truss of two square bays, solved by the stiffness method. Joints 2 and 4 each carry 100 kips.

    5 ---- 3 ---- 1
           |      |        Each bay also has both diagonals. Joints 5 and 6 are on the wall.
    6 ---- 4 ---- 2
"""
import json
import math
import sys

MODULUS = 1e4  # ksi
DENSITY = 0.1  # lb/in3
JOINTS = {1: (720, 360), 2: (720, 0), 3: (360, 360), 4: (360, 0), 5: (0, 360), 6: (0, 0)}
BARS = [(5, 3), (3, 1), (6, 4), (4, 2), (3, 4), (1, 2), (5, 4), (6, 3), (3, 2), (4, 1)]
LOADS = [0, 0, 0, -100, 0, 0, 0, -100]  # across and upwards, at each free joint
LENGTHS = [math.dist(JOINTS[start], JOINTS[end]) for start, end in BARS]


def stretches(start: int, end: int, length: float) -> list[float]:
    """How much a bar lengthens for a unit of each displacement."""
    return [((joint == end) - (joint == start)) * (JOINTS[end][axis] - JOINTS[start][axis]) / length
            for joint in range(1, 5) for axis in range(2)]


def displacements(areas: list[float]) -> list[float]:
    """Gauss-Jordan elimination, which needs no pivoting on a stiffness matrix."""
    size = len(LOADS)
    rows = [[sum(MODULUS * area / length * bar[i] * bar[j] for area, length, bar in zip(areas, LENGTHS, STRETCHES))
             for j in range(size)] + [LOADS[i]] for i in range(size)]
    for k in range(size):
        pivot = [entry / rows[k][k] for entry in rows[k]]
        rows = [pivot if i == k else [a - row[k] * b for a, b in zip(row, pivot)] for i, row in enumerate(rows)]
    return [row[-1] for row in rows]


STRETCHES = [stretches(start, end, length) for (start, end), length in zip(BARS, LENGTHS)]

for request in sys.stdin:
    given = json.loads(request)["inputs"]["area"]
    moves = displacements(given)
    outputs = {
        "weight": DENSITY * sum(area * length for area, length in zip(given, LENGTHS)),
        "stress": [MODULUS / length * sum(a * b for a, b in zip(bar, moves)) for bar, length in zip(STRETCHES, LENGTHS)],
        "sag": [-move for move in moves[1::2]],
    }
    print(json.dumps({"outputs": outputs}), flush=True)
