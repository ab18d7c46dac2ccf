using System.Text;

namespace Leeway.Studies.Tests.Programs;

/// <summary>
/// Feeds a reader seeded corruptions of good samples. Each must give a result or a refusal, in bounded time and memory.
/// </summary>
internal static class Mutations
{
    /// <summary>Inputs grow to about a megabyte, at which a reader that is quadratic breaks one cap or the other.</summary>
    private const int LongRun = 100_000;

    private const long MostBytesAllocated = 1L << 30;

    /// <summary>For one input. It tells a hang, and is no measure of speed.</summary>
    private static readonly TimeSpan Cap = TimeSpan.FromSeconds(30);

    private static readonly byte[][] Tokens =
    [
        [0], [0xFF, 0xFE], [0xEF, 0xBB, 0xBF], [0xED, 0xA0, 0x80],
        .. """{{ }} { } [ ] " ' \ : , ; | . - + # * % 0 9 1e999 D-400 NaN null \ud800 \u \udc00 /* // ( ) ٣ − 😀"""
            .Split(' ').Concat(["x", "y", "error", "outputs"]).Concat([" ", "\t", "\n", "\r", "\"\"", "\n\"y\"\n"])
            .Select(Encoding.UTF8.GetBytes),
    ];

    /// <param name="samples">Inputs that the reader accepts.</param>
    /// <param name="count">How many mutants to try.</param>
    /// <param name="accepts">Reads an input: true for a result, and false for a refusal that it has found to be clear.</param>
    public static async Task Run(string[] samples, int count, Func<byte[], bool> accepts)
    {
        Assert.All(samples, sample => Assert.True(accepts(Encoding.UTF8.GetBytes(sample))));
        var (seed, accepted) = (0, 0);
        var work = Task.Factory.StartNew(
            () =>
            {
                for (; seed < count; seed++)
                {
                    accepted += Try(Mutate(samples[seed % samples.Length], seed), accepts, seed) ? 1 : 0;
                }
            },
            TaskCreationOptions.LongRunning);
        for (var seen = -1; await Task.WhenAny(work, Task.Delay(Cap)) != work; seen = seed)
        {
            Assert.True(seed != seen, $"Mutant {seed} hangs.");
        }

        await work;

        // Mutants that were all refused, or all harmless, would show little.
        Assert.InRange(accepted, count / 50, count - count / 50);
    }

    private static bool Try(byte[] mutant, Func<byte[], bool> accepts, int seed)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            var isAccepted = accepts(mutant);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
            return isAccepted;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"Mutant {seed}: {Encoding.UTF8.GetString([.. mutant.Take(300)])}", error);
        }
    }

    private static byte[] Mutate(string sample, int seed)
    {
        var (random, bytes) = (new Random(seed), Encoding.UTF8.GetBytes(sample).ToList());
        for (var edits = random.Next(1, 5); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count + 1);
            var length = Math.Min(random.Next(1, 12), bytes.Count - at);
            byte[] piece = random.Next(6) switch
            {
                0 => [(byte)random.Next(256)],
                1 => [.. bytes.GetRange(at, length)],
                2 => [],
                _ => Tokens[random.Next(Tokens.Length)],
            };
            bytes.RemoveRange(at, random.Next(40) == 0 ? bytes.Count - at : random.Next(3) == 0 ? length : 0);
            bytes.InsertRange(at, Enumerable.Repeat(piece, edits == 1 && seed % 41 == 0 ? LongRun : 1).SelectMany(part => part));
        }

        return [.. bytes];
    }
}
