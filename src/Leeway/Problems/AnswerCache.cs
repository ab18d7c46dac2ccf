using Leeway.Numerics;

namespace Leeway.Problems;

/// <summary>
/// One model's answers. Searches that run side by side share it, so inputs that two of them reach are run once.
/// </summary>
internal sealed class AnswerCache
{
    private readonly Dictionary<double[], Task<ModelAnswer>> answers = new(ExactVector.Comparer);

    /// <summary>The answer for each set of inputs. <paramref name="run"/> is given those that nobody has asked for yet.</summary>
    public ModelAnswer[] Get(double[][] batch, Func<double[][], ModelAnswer[]> run)
    {
        var claims = new List<(double[] Inputs, TaskCompletionSource<ModelAnswer> Answer)>();
        var wanted = new Task<ModelAnswer>[batch.Length];
        lock (answers)
        {
            foreach (var (k, inputs) in batch.Index())
            {
                if (!answers.TryGetValue(inputs, out var answer))
                {
                    claims.Add((inputs, new()));
                    answers[inputs] = answer = claims[^1].Answer.Task;
                }

                wanted[k] = answer;
            }
        }

        // Each caller runs what it has claimed before it waits for another's, so none waits for ever.
        try
        {
            foreach (var (claim, answer) in claims.Zip(claims.Count == 0 ? [] : run([.. claims.Select(claim => claim.Inputs)])))
            {
                claim.Answer.SetResult(answer);
            }
        }
        catch (Exception fault)
        {
            lock (answers)
            {
                claims.ForEach(claim => answers.Remove(claim.Inputs));
            }

            claims.ForEach(claim => claim.Answer.TrySetException(fault));
            throw;
        }

        return Array.ConvertAll(wanted, answer => answer.GetAwaiter().GetResult());
    }
}
