using Leeway.Numerics;

namespace Leeway.Evaluation.Differences;

/// <summary>The slope of each output (row) along each move (column), with its likely error, and each output's noise.</summary>
internal sealed record ModelSlopes(Matrix Slopes, Matrix Errors, double[] Noise);

/// <summary>
/// Finds one model's slopes by differences, where it does not give them. Steps balance noise against curvature: with
/// noise a share η of what an output varies by over one scale, a forward step is 2√η scales and a central one ∛(3η).
/// </summary>
internal sealed class Differencer(int outputs)
{
    /// <summary>
    /// The first look is this share of the scales away: enough to change three printed digits, and still linear.
    /// </summary>
    private const double Glance = 2e-3;

    /// <summary>In scales: a few forward steps for an output without noise.</summary>
    private const double Nearby = 1e-7;

    /// <summary>Past this share of noise, longer steps would no longer be local.</summary>
    private const double MostNoise = 2e-4;

    /// <summary>Steps this many times shorter have a fiftieth of the truncation error.</summary>
    private const double Closer = 7;

    /// <summary>What was learned over a scale this many times longer says nothing of the present one.</summary>
    private const double Unfamiliar = 100;

    private OutputVariation shapes = new(outputs);

    /// <summary>The columns for which a step longer than the usual one has been shown to be needless.</summary>
    private readonly HashSet<int?> known = [null];
    private double[]? glancedLengths;
    private bool hasSurveyed;

    /// <summary>Null if the model fails on both sides of some move.</summary>
    /// <param name="site">Where, and along what.</param>
    /// <param name="effort">How much to spend.</param>
    /// <param name="isWhole">Whether the moves span all the freedom that there is.</param>
    public ModelSlopes? Measure(ModelSite site, Effort effort, bool isWhole)
    {
        if (isWhole && site.Independent.Count > 0
            && site.Runner.UsedOutputs.Any(output => site.Runner.Noise.IsStale(output, site.Centre.Outputs[output])))
        {
            NoiseSurvey.Run(site, Noise(site));
        }

        var glance = isWhole && IsUnfamiliar(site) && site.Independent.Any(move => !IsGiven(site, move))
            ? TakeGlance(site)
            : null;
        var slopes = Difference(site, effort);
        if (glance is { } seen && slopes is not null && Contradicts(site, slopes, seen.Slant, seen.Answer)
            && !HoldNearby(site, slopes, seen.Slant) && Survey(site))
        {
            slopes = Difference(site, effort);
        }

        if (slopes is not null && isWhole)
        {
            shapes.Learn(site, slopes);
        }

        return slopes;
    }

    /// <summary>Measures the noise, once. Returns whether it is much more than was assumed.</summary>
    public bool Survey(ModelSite site)
    {
        var isNew = !hasSurveyed && site.Independent.Count > 0;
        hasSurveyed |= isNew;
        return isNew && NoiseSurvey.Run(site, Noise(site));
    }

    private static double[] Lengths(ModelSite site) =>
        [.. site.Moves.Select(move => move.Column is { } column ? move.Direction[column] : double.NaN)];

    private static bool IsGiven(ModelSite site, int move) =>
        Array.TrueForAll(site.Runner.UsedOutputs, output => double.IsFinite(site.GivenSlope(move, output)));

    /// <summary>Slopes drowned in noise promise changes that are far larger than the one seen, and wrong.</summary>
    private static bool Contradicts(ModelSite site, ModelSlopes slopes, double[] slant, ModelAnswer answer) =>
        site.Runner.UsedOutputs.Any(output =>
        {
            var terms = slant.Select((step, k) => step * slopes.Slopes[output, site.Independent[k]]).ToArray();
            var (seen, promised) = (answer.Outputs[output] - site.Centre.Outputs[output], terms.Sum(Math.Abs));
            return promised > Math.Abs(seen) && Math.Abs(terms.Sum() - seen) > (0.2 * promised) + (4 * slopes.Noise[output]);
        });

    /// <summary>Slopes that hold over a few of their own steps are sound. Then it is the scale that is too long.</summary>
    private static bool HoldNearby(ModelSite site, ModelSlopes slopes, double[] slant) =>
        site.Probe([site.Shifted(slant, Nearby / Glance)])[0] is { Failure: null } answer && site.Runner.UsedOutputs.All(output =>
        {
            var terms = slant.Select((step, k) => Nearby / Glance * step * slopes.Slopes[output, site.Independent[k]]).ToArray();
            return Math.Abs(terms.Sum() - (answer.Outputs[output] - site.Centre.Outputs[output])) <= 0.2 * terms.Sum(Math.Abs);
        });

    private static void Evaluate(ModelSite site, Dictionary<int, Stencil> stencils, double[] noise)
    {
        while (stencils
            .SelectMany(pair => pair.Value.NextSteps().Select(step => (Move: pair.Key, Columns: site.Shifted(pair.Key, step))))
            .ToArray() is { Length: > 0 } round)
        {
            var answers = site.Probe([.. round.Select(request => request.Columns)]);
            foreach (var ((move, columns), answer) in round.Zip(answers))
            {
                stencils[move].Record(site.StepSeen(move, columns), answer);
            }

            foreach (var stencil in stencils.Values)
            {
                stencil.GrowIfSilent(site.Centre.Outputs, site.Runner.UsedOutputs, noise);
            }
        }
    }

    /// <summary>True at first, and again when a scale has proved far too long.</summary>
    private bool IsUnfamiliar(ModelSite site) =>
        glancedLengths is null || glancedLengths.Zip(Lengths(site)).Any(pair => Unfamiliar * pair.Second < pair.First);

    /// <summary>One point nearby. Starts are round numbers, so only here do the outputs show how many digits they have.</summary>
    private (double[] Slant, ModelAnswer Answer)? TakeGlance(ModelSite site)
    {
        if (glancedLengths is not null)
        {
            // Over too long a line, an output's own shape passes for noise.
            site.Runner.Noise.ForgetMeasurements();
        }

        (glancedLengths, hasSurveyed, shapes) = (Lengths(site), false, new(outputs));
        var random = new SeededGenerator(0);
        for (var share = Glance; share > Glance / 100; share /= 4)
        {
            var slant = site.Slant(share, random);
            if (site.Probe([site.Shifted(slant, 1)])[0] is { Failure: null } answer)
            {
                foreach (var output in site.Runner.UsedOutputs)
                {
                    var value = site.Centre.Outputs[output];
                    shapes.Suppose(output, Math.Max(Math.Abs(answer.Outputs[output] - value) / share, Math.Abs(value) / 10));
                }

                return (slant, answer);
            }
        }

        return null;
    }

    private double[] Noise(ModelSite site)
    {
        var noise = new double[outputs];
        foreach (var output in site.Runner.UsedOutputs)
        {
            noise[output] = site.Runner.Noise.At(output, site.Centre.Outputs[output]) + (Vectors.Epsilon * shapes.Slope(output));
        }

        return noise;
    }

    private ModelSlopes? Difference(ModelSite site, Effort effort)
    {
        var (model, noise, used) = (site.Runner.Use.Model, Noise(site), site.Runner.UsedOutputs);
        var central = model.CentralDifferences ?? effort > Effort.Quick;
        var share = used.Max(output => shapes.Size(output) > 0 ? noise[output] / shapes.Size(output) : 0) is > 0 and var found
            ? found
            : Vectors.Epsilon;
        var stencils = site.Independent.Where(move => !IsGiven(site, move)).ToDictionary(move => move, index =>
        {
            var move = site.Moves[index];
            var own = Math.Min(share / shapes.Influence(move, used), MostNoise);
            var chosen = move.Step ?? site.LengthFor(index, model.Step);
            var least = 4 * site.LengthFor(
                index, (i, value) => Math.Max(model.Resolution(i, value), 250 * Vectors.Epsilon * Math.Abs(value)));
            var length = chosen ?? Math.Max(
                central ? Math.Cbrt(3 * own) / (effort == Effort.Close ? Closer : 1) : 2 * Math.Sqrt(own), least ?? 0);
            return new Stencil(move, length, central, mayGrow: chosen is null && !known.Contains(move.Column));
        });

        Evaluate(site, stencils, noise);
        known.UnionWith(
            stencils.Values.Where(stencil => !stencil.HasGrown || stencil.IsSilent).Select(stencil => stencil.Move.Column));
        return stencils.Values.All(stencil => stencil.HasPoints || stencil.Length == 0)
            ? Assemble(site, stencils, Noise(site))
            : null;
    }

    private ModelSlopes Assemble(ModelSite site, Dictionary<int, Stencil> stencils, double[] noise)
    {
        var result = new ModelSlopes(new(outputs, site.Moves.Count), new(outputs, site.Moves.Count), noise);
        foreach (var move in site.Independent)
        {
            var resolution = site.LengthFor(
                move, (i, value) => Math.Max(site.Runner.Use.Model.Resolution(i, value), Vectors.Epsilon * Math.Abs(value))) ?? 0;
            foreach (var output in site.Runner.UsedOutputs)
            {
                var given = site.GivenSlope(move, output);
                (result.Slopes[output, move], result.Errors[output, move]) = double.IsFinite(given) ? (given, 0)
                    : stencils[move].HasPoints ? Slope(stencils[move], output, site.Centre.Outputs[output], noise[output])
                    : (0, 0);
                noise[output] += Math.Abs(result.Slopes[output, move]) * resolution / 2;
            }
        }

        foreach (var move in Enumerable.Range(0, site.Moves.Count).Except(site.Independent))
        {
            var combination = site.Combination(move);
            foreach (var output in site.Runner.UsedOutputs)
            {
                result.Slopes[output, move] = site.Independent.Sum(other => combination[other] * result.Slopes[output, other]);
                result.Errors[output, move] =
                    site.Independent.Sum(other => Math.Abs(combination[other]) * result.Errors[output, other]);
            }
        }

        return result;
    }

    private (double Slope, double Error) Slope(Stencil stencil, int output, double centre, double noise)
    {
        var ((slope, gain), length) = (stencil.Slope(output, centre), stencil.Length);
        if (!stencil.IsCentral)
        {
            var halfBend = stencil.HasGrown ? Math.Abs(slope) : shapes.Bend(output, stencil.Move) / 2;
            return (slope, (gain * noise) + (length * halfBend));
        }

        // The third derivative is never measured; it is taken to be as large, over one scale, as the second.
        var bend = Math.Abs(stencil.Curvature(output, centre));
        shapes.Record(output, stencil.Move, slope, Math.Max(0, bend - (4 * noise / (length * length))));
        return (slope, (gain * noise) + (bend * length * length / 6));
    }
}
