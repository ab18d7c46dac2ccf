"""Prints OpenTURNS's version, and the chance that a formula is above 0 and the runs taken, by FORM and by subset sampling.

The arguments are the formula of x1, x2..., and for each of those its distribution, mean and standard deviation.
"""
import sys

import openturns as ot

ot.Log.Show(ot.Log.NONE)
shapes = {
    "Normal": ot.Normal,
    "Lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
    "Weibull": lambda mean, sd: ot.WeibullMinMuSigma(mean, sd).getDistribution(),
}
stated = [text.split() for text in sys.argv[2:]]
joint = ot.ComposedDistribution([shapes[shape](float(mean), float(sd)) for shape, mean, sd in stated])
formula = ot.SymbolicFunction([f"x{k + 1}" for k in range(len(stated))], [sys.argv[1]])


def estimate(by_form: bool) -> tuple[float, int]:
    model = ot.PythonFunction(len(stated), 1, formula)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(model, ot.RandomVector(joint)), ot.Greater(), 0)
    method = ot.FORM(ot.Cobyla(), event, joint.getMean()) if by_form else ot.SubsetSampling(event)
    try:
        method.run()
    except RuntimeError:
        return float("nan"), model.getEvaluationCallsNumber()
    result = method.getResult()
    return result.getEventProbability() if by_form else result.getProbabilityEstimate(), model.getEvaluationCallsNumber()


print(ot.__version__, *estimate(True), *estimate(False))
