"""Prints the microseconds that SciPy's DOP853 takes for one flight: flight.py lunar|escape INPUT..."""
import sys
import timeit
from math import cos, hypot, radians, sin, sqrt

try:
    from scipy.integrate import solve_ivp
except ImportError:
    sys.exit(1)

EARTH, MOON, DISTANCE, RADIUS = 398600.4418, 4902.800066, 384400.0, 6378.137
TURN = sqrt((EARTH + MOON) / DISTANCE**3)


def until(signal, rate, start, end, state):
    signal.terminal, signal.direction = True, 1
    solution = solve_ivp(rate, (start, end), state, "DOP853", events=signal, rtol=1e-12, atol=1e-12)
    return solution.t[-1], solution.y[:, -1]


def lunar(dv, normal, angle, node, inclination, altitude, *_):
    def rate(t, state):
        x, y, z, *velocity = state.tolist()
        mx, my = DISTANCE * cos(TURN * t), DISTANCE * sin(TURN * t)
        a, b, c = EARTH / hypot(x, y, z)**3, MOON / hypot(x - mx, y - my, z)**3, MOON / DISTANCE**3
        return [*velocity, -a * x - b * (x - mx) - c * mx, -a * y - b * (y - my) - c * my, -(a + b) * z]

    def perilune(t, s):
        mx, my = DISTANCE * cos(TURN * t), DISTANCE * sin(TURN * t)
        return (s[0] - mx) * (s[3] + TURN * my) + (s[1] - my) * (s[4] - TURN * mx) + s[2] * s[5] if t > 12 * 3600 else 1.0

    u, o, i, r = radians(angle), radians(node), radians(inclination), RADIUS + altitude
    ahead, pole = (-sin(o) * cos(i), cos(o) * cos(i), sin(i)), (sin(o) * sin(i), -cos(o) * sin(i), cos(i))
    axes = list(zip((cos(o), sin(o), 0), ahead, pole))
    speed = sqrt(EARTH / r) + dv / 1000
    state = [r * (p * cos(u) + q * sin(u)) for p, q, _ in axes]
    state += [speed * (q * cos(u) - p * sin(u)) + normal / 1000 * w for p, q, w in axes]
    time, state = until(perilune, rate, 0, 240 * 3600, state)
    return until(lambda _, s: s[0] * s[3] + s[1] * s[4] + s[2] * s[5], rate, time, 720 * 3600, state)[0] / 3600


def escape(thrust, flow, mass, altitude, excess):
    def rate(t, state):
        x, y, vx, vy = state.tolist()
        pull, push = EARTH / hypot(x, y)**3, thrust / 1000 / (mass - flow * t) / hypot(vx, vy)
        return [vx, vy, push * vx - pull * x, push * vy - pull * y]

    def cutoff(_, s):
        return s[2]**2 + s[3]**2 - 2 * EARTH / hypot(s[0], s[1]) - (excess / 1000)**2

    r = RADIUS + altitude / 1000
    return until(cutoff, rate, 0, 0.99 * mass / flow, [r, 0, 0, sqrt(EARTH / r)])[0]


if __name__ == "__main__":
    fly, inputs = {"lunar": lunar, "escape": escape}[sys.argv[1]], [float(word) for word in sys.argv[2:]]
    print(round(1e6 * min(timeit.repeat(lambda: fly(*inputs), number=1, repeat=9))))
