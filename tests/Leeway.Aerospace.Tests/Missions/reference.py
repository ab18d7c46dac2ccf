"""Prints the reference values of the tests in this folder. It needs Astropy and SciPy, and no network."""
import warnings

import erfa
import numpy as np
from astropy import units
from astropy.coordinates import get_body_barycentric
from astropy.time import Time
from astropy.utils import iers
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

Array = NDArray[np.float64]

EARTH, RADIUS, FLATTENING, J2 = 398600.4418, 6378.137, 1 / 298.257223563, 1.08262668e-3
GRAVITY = {"moon": 4902.800066, "sun": 1.32712440018e11}
LAUNCH = "1969-07-16 13:32:00"


def place(body: str, time: Time) -> Array:
    """From the Earth's centre, in km, with no light time."""
    offset = get_body_barycentric(body, time, "builtin") - get_body_barycentric("earth", time, "builtin")
    return np.array(offset.xyz.to_value(units.km).T)


def to_earth_axes(time: Time) -> Array:
    """Takes UT1 to be UTC, as the model does."""
    clock = time.utc.ymdhms
    universal = erfa.dtf2d("UT1", *(clock[part] for part in clock.dtype.names))
    return np.array(erfa.c2t06a(time.tt.jd1, time.tt.jd2, *universal, 0, 0))


def print_places() -> None:
    for date in [Time("1969-07-19 17:22:00"), *(Time(f"{1962 + 12 * k}-{k + 1:02}-{2 * k + 3:02}") for k in range(12))]:
        moon, sun = (to_earth_axes(date) @ place(body, date) for body in GRAVITY)
        print(f'"{date.iso[:19]}"', *(f"{km:.1f}" for km in moon), *(f"{km:.0f}" for km in sun), sep=", ")


def print_perilune(start: float, latitude: float, longitude: float, altitude: float, speed: float, climb: float,
                   heading: float) -> None:
    times = np.arange(0, 80 * 3600, 1800.0)
    paths = {body: CubicSpline(times, place(body, Time(LAUNCH) + times * units.s)) for body in GRAVITY}
    axes = to_earth_axes(Time(LAUNCH) + start * units.s)
    pole = axes[2]
    latitude, longitude, climb, heading = np.radians([latitude, longitude, climb, heading])
    up = axes.T @ erfa.s2c(longitude, latitude)
    east = np.cross(pole, up) / np.cos(latitude)
    level = np.sin(heading) * east + np.cos(heading) * np.cross(up, east)
    surface = RADIUS / np.hypot(np.cos(latitude), np.sin(latitude) / (1 - FLATTENING))

    def rates(time: float, state: Array) -> Array:
        r, distance = state[:3], np.linalg.norm(state[:3])
        z = r @ pole / distance
        pull = -EARTH / distance**3 * (r + 1.5 * J2 * (RADIUS / distance)**2 * ((1 - 5 * z * z) * r + 2 * z * distance * pole))
        for body, path in paths.items():
            at = path(time)
            pull += GRAVITY[body] * ((at - r) / np.linalg.norm(at - r)**3 - at / np.linalg.norm(at)**3)
        return np.concatenate([state[3:], pull])

    def receding(time: float, state: Array) -> float:
        return float((state[:3] - paths["moon"](time)) @ (state[3:] - paths["moon"](time, 1)))

    first = np.concatenate([(surface + altitude) * up, speed * (np.cos(climb) * level + np.sin(climb) * up)])
    flown = solve_ivp(rates, (start, times[-1]), first, "DOP853", events=receding, rtol=1e-11, atol=1e-9)
    time, state = flown.t_events[0][-1], flown.y_events[0][-1]
    print(f"perilune {np.linalg.norm(state[:3] - paths['moon'](time)) - 1737.4:.2f} km at {time / 3600:.5f} h")


iers.conf.auto_download = False
warnings.simplefilter("ignore")  # Leap seconds are unknown in the future.
print_places()
print_perilune(10213.03, 9.9204, -164.8373, 334.44, 10.8343, 7.367, 60.073)
print_perilune(96298.7, 5.99, -11.16, 202748.3, 1.53162, 77.05, 120.88)
