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
    /// <summary>The first look is this share of the scales away: enough to change three printed digits, and still linear.</summary>
    private const double Glance = 2e-3;

    /// <summary>Past this share of noise, longer steps would no longer be local.</summary>
    private const double MostNoise = 2e-4;

    /// <summary>A move may seem weak only because its slope is passing through 0, so its step grows only so far.</summary>
    private const double LeastInfluence = 1e-3;

    /// <summary>A step along a valley sees little of the curvature across it, so an estimate falls by at most this factor.</summary>
    private const double Forgetting = 3;

    private readonly OutputShape[] shapes = new OutputShape[outputs];
    private readonly Dictionary<(int Output, int Move), OutputShape> moveShapes = [];

    /// <summary>The moves for which a step longer than the usual one has been shown to be needless.</summary>
    private readonly HashSet<int> known = [];
    private (ModelSite Site, ModelSlopes Slopes)? previous;
    private bool hasSurveyed;

    /// <summary>Null if the model fails on both sides of some move.</summary>
    public ModelSlopes? Measure(ModelSite site, Effort effort)
    {
        var needsDifferences = site.Independent.Any(move => !IsGiven(site, move));
        var glance = previous is null && needsDifferences ? TakeGlance(site) : null;
        var slopes = Difference(site, effort);
        if (glance is { } seen && slopes is not null && Contradicts(site, slopes, seen.Slant, seen.Answer) && Survey(site))
        {
            slopes = Difference(site, effort);
        }

        if (slopes is not null)
        {
            Learn(site, slopes);
        }

        return slopes;
    }

    /// <summary>Measures the noise, once. Returns whether it is much more than was assumed.</summary>
    public bool Survey(ModelSite site)
    {
        var isNew = !hasSurveyed && site.Independent.Count > 0;
        hasSurveyed = true;
        return isNew && NoiseSurvey.Run(site, Noise(site));
    }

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

    /// <summary>One point nearby. Starts are round numbers, so only here do the outputs show how many digits they have.</summary>
    private (double[] Slant, ModelAnswer Answer)? TakeGlance(ModelSite site)
    {
        var scatter = new Scatter(0);
        for (var share = Glance; share > Glance / 100; share /= 4)
        {
            var slant = site.Slant(share, scatter);
            if (site.Runner.Probe([site.Shifted(slant, 1)])[0] is { Failure: null } answer)
            {
                foreach (var output in site.Runner.UsedOutputs)
                {
                    var value = site.Centre.Outputs[output];
                    var size = Math.Max(Math.Abs(answer.Outputs[output] - value) / share, Math.Abs(value) / 10);
                    shapes[output] = new(size, size);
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
            noise[output] = site.Runner.Noise.At(output, site.Centre.Outputs[output]) + (Vectors.Epsilon * shapes[output].Slope);
        }

        return noise;
    }

    private ModelSlopes? Difference(ModelSite site, Effort effort)
    {
        var (model, noise) = (site.Runner.Use.Model, Noise(site));
        var central = model.CentralDifferences ?? effort == Effort.Careful;
        var share = site.Runner.UsedOutputs.Max(output => shapes[output].Size > 0 ? noise[output] / shapes[output].Size : (double?)null);
        share = Math.Clamp(share ?? 0, Vectors.Epsilon, MostNoise);
        var stencils = site.Independent.Where(move => !IsGiven(site, move)).ToDictionary(move => move, index =>
        {
            var move = site.Moves[index];
            var own = Math.Min(share.Value / Influence(site, index), MostNoise);
            var relative = central ? Math.Cbrt(3 * own) : 2 * Math.Sqrt(own);
            var chosen = site.LengthFor(index, model.Step);
            var resolution = site.LengthFor(index, (i, value) => model.Resolution(i, value)) ?? 0;
            var least = Math.Max(4 * resolution, 1e3 * Vectors.Epsilon * Math.Abs(site.Columns[move.Column]));
            return new Stencil(move, chosen ?? Math.Max(relative * move.Scale, least), central, mayGrow: chosen is null && !known.Contains(move.Column));
        });

        Evaluate(site, stencils, noise);
        known.UnionWith(stencils.Values.Where(stencil => !stencil.HasGrown || stencil.IsSilent).Select(stencil => stencil.Move.Column));
        return stencils.Values.All(stencil => stencil.HasPoints || stencil.Length == 0) ? Assemble(site, stencils, Noise(site)) : null;
    }

    /// <summary>The most that a move matters to any output, as a share of what the strongest move does. Weak moves need longer steps.</summary>
    private double Influence(ModelSite site, int move) => Math.Max(LeastInfluence, site.Runner.UsedOutputs.Max(output =>
        moveShapes.TryGetValue((output, move), out var shape) ? shape.Size / Math.Max(shapes[output].Size, double.Epsilon) : 1));

    private static void Evaluate(ModelSite site, Dictionary<int, Stencil> stencils, double[] noise)
    {
        while (stencils.SelectMany(pair => pair.Value.NextSteps().Select(step => (Move: pair.Key, Columns: site.Shifted(pair.Key, step)))).ToArray()
            is { Length: > 0 } round)
        {
            var answers = site.Runner.Probe([.. round.Select(request => request.Columns)]);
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

    private ModelSlopes Assemble(ModelSite site, Dictionary<int, Stencil> stencils, double[] noise)
    {
        var result = new ModelSlopes(new(outputs, site.Moves.Count), new(outputs, site.Moves.Count), noise);
        foreach (var move in site.Independent)
        {
            var resolution = site.LengthFor(move, (i, value) => site.Runner.Use.Model.Resolution(i, value)) ?? 0;
            foreach (var output in site.Runner.UsedOutputs)
            {
                var given = site.GivenSlope(move, output);
                (result.Slopes[output, move], result.Errors[output, move]) = double.IsFinite(given) ? (given, 0)
                    : stencils[move].HasPoints ? Slope(stencils[move], move, output, site.Centre.Outputs[output], noise[output]) : (0, 0);
                noise[output] += Math.Abs(result.Slopes[output, move]) * resolution / 2;
            }
        }

        foreach (var move in Enumerable.Range(0, site.Moves.Count).Except(site.Independent))
        {
            var blend = site.Blend(move);
            foreach (var output in site.Runner.UsedOutputs)
            {
                result.Slopes[output, move] = site.Independent.Sum(other => blend[other] * result.Slopes[output, other]);
                result.Errors[output, move] = site.Independent.Sum(other => Math.Abs(blend[other]) * result.Errors[output, other]);
            }
        }

        return result;
    }

    private (double Slope, double Error) Slope(Stencil stencil, int move, int output, double centre, double noise)
    {
        var (slope, gain) = stencil.Slope(output, centre);
        var (scale, share) = (stencil.Move.Scale, stencil.Length / stencil.Move.Scale);

        // The third derivative is never measured; it is taken to be as large, over one scale, as the second.
        if (stencil.IsCentral)
        {
            var bend = Math.Abs(stencil.Curvature(output, centre)) * scale * scale;
            moveShapes[(output, move)] = new(Math.Abs(slope) * scale, Math.Max(0, bend - (4 * noise / (share * share))));
            return (slope, (gain * noise) + (bend * share * share / scale / 6));
        }

        var assumed = moveShapes.TryGetValue((output, move), out var shape) ? Math.Max(shape.Bend, LeastInfluence * shapes[output].Bend) : shapes[output].Bend;
        return (slope, (gain * noise) + (stencil.HasGrown ? Math.Abs(slope) * share : assumed * share / scale / 2));
    }

    /// <summary>Takes each output's curvature along each move from how its slope has changed since the last site.</summary>
    private void Learn(ModelSite site, ModelSlopes slopes)
    {
        var before = previous ?? (site, slopes);
        var steps = site.Moves.Select(move => Math.Abs(site.Columns[move.Column] - before.Site.Columns[move.Column]) / move.Scale).ToArray();
        var distance = Vectors.Largest(steps);
        foreach (var output in site.Runner.UsedOutputs)
        {
            var whole = new OutputShape(0, previous is null ? shapes[output].Bend : shapes[output].Bend / Forgetting);
            for (var k = 0; k < site.Moves.Count; k++)
            {
                var scale = site.Moves[k].Scale;
                var slope = Math.Abs(slopes.Slopes[output, k]) * scale;
                var change = Math.Abs(slopes.Slopes[output, k] - before.Slopes.Slopes[output, k]) * scale;
                var error = (slopes.Errors[output, k] + before.Slopes.Errors[output, k]) * scale;
                var bend = moveShapes.TryGetValue((output, k), out var shape) ? shape.Bend : slope;
                var seen = change > 3 * error && distance > 0 ? change / distance : 0;
                bend = Math.Max(seen, steps[k] > distance / 10 && error < bend * steps[k] ? bend / Forgetting : bend);
                moveShapes[(output, k)] = new(slope, bend);
                whole = new(Math.Max(whole.Slope, slope), Math.Max(whole.Bend, bend));
            }

            shapes[output] = whole;
        }

        previous = (site, slopes);
    }

    /// <summary>How much an output changes over one scale by its slope, and by its curvature.</summary>
    private readonly record struct OutputShape(double Slope, double Bend)
    {
        public double Size => Math.Max(Slope, Bend);
    }
}
