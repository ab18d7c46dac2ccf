"""Prints iminuit's version, the calls that MINOS makes on Rosenbrock's valley at a loss of 0.1, and the four ends."""
import iminuit

minuit = iminuit.Minuit(lambda x, y: 100 * (y - x * x) ** 2 + (1 - x) ** 2, x=-1.2, y=1)
minuit.errordef = 0.1
minuit.migrad()
minuit.hesse()
before = minuit.nfcn
minuit.minos()
ends = [minuit.values[name] + side for name in "xy" for side in (minuit.merrors[name].lower, minuit.merrors[name].upper)]
print(iminuit.__version__, minuit.nfcn - before, *ends)
