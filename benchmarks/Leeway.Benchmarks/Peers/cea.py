"""Times NASA's CEA2 as Debian's rocketcea builds it. Prints the seconds for one case and the vacuum impulse.

Arguments: chamber pressure in bar, area ratio, then one reactant card for each ingredient.

The cards are set once and the Fortran routine is called directly, with its species kept between calls and no output file.
That leaves out all of the package's Python, and is the fastest way to run it.
"""
import sys
import time

from rocketcea import cea_obj

pressure, area_ratio, *cards = sys.argv[1:]
cea_obj.add_new_propellant("timed", "\n".join(cards))
cea = cea_obj.CEA_Obj(propName="timed")
cea.setupCards(Pc=float(pressure), eps=float(area_ratio), pc_units="bar")
fortran = cea_obj.py_cea


def batch(length):
    start, calls = time.perf_counter(), 0
    while time.perf_counter() - start < length:
        fortran.py_cea(cea.pathPrefix, "f.inp ", 0, 0)
        calls += 1
    return (time.perf_counter() - start) / calls


batch(0.1)
fortran.rockt.vaci[cea.i_exit] = 0
print(min(batch(0.005) for _ in range(100)), fortran.rockt.vaci[cea.i_exit])
