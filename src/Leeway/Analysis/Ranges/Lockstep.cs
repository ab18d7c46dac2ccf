using Leeway.Evaluation;

namespace Leeway.Analysis.Ranges;

/// <summary>A design that a search waits for. Its answer is in place when the search is resumed.</summary>
internal sealed class Request(double[] design)
{
    public double[] Design { get; } = design;

    public Point Answer
    {
        get => field ?? throw new InvalidOperationException("The design has not been evaluated yet.");
        set;
    }
}

/// <summary>
/// Runs independent searches side by side. Each is written as a plain loop that yields the designs it needs, and each
/// round's designs go to the model as one batch, in the order of the searches, so timing cannot change the result.
/// </summary>
internal static class Lockstep
{
    public static void Run(NumericProblem problem, IEnumerable<IEnumerable<Request>> searches)
    {
        var waiting = searches.Select(search => search.GetEnumerator()).ToList();
        while (true)
        {
            waiting.RemoveAll(search => !search.MoveNext());
            if (waiting.Count == 0)
            {
                return;
            }

            var answers = problem.Evaluate([.. waiting.Select(search => search.Current.Design)]);
            for (var i = 0; i < answers.Length; i++)
            {
                waiting[i].Current.Answer = answers[i];
            }
        }
    }
}
