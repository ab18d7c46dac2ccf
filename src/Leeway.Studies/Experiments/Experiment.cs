using System.Diagnostics;
using System.Globalization;
using Leeway.Evaluation.Models;
using Leeway.Methods.Multilevel;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Experiments;

/// <summary>What a study says of one input of an experiment.</summary>
/// <param name="Name">Its column.</param>
/// <param name="Resolution">The gap between the values that can be set; null for six digits.</param>
/// <param name="Step">The difference step, in its own units or as a share of its value.</param>
internal sealed record Dial(string Name, double? Resolution, (double Size, bool IsShare) Step);

/// <summary>
/// An experiment in place of an analysis. The points that it needs are written in a sheet, and their results are read from
/// there. The sheet is its only memory: a later run retraces the search on it, and goes on from the first empty result.
/// </summary>
/// <param name="name">The model's path.</param>
/// <param name="sheet">The file's full path, and its name in messages.</param>
/// <param name="dials">The inputs.</param>
/// <param name="outputs">The results' columns.</param>
/// <param name="patience">How many seconds to wait for results before the run stops.</param>
internal sealed class Experiment(string name, (string Path, string Shown) sheet, Dial[] dials, string[] outputs, double patience)
    : Model, IAnsweredByHand
{
    /// <summary>Spreadsheets keep this many digits of any number when they save what they show.</summary>
    private const int Digits = 6;

    /// <summary>Room for some 100,000 trials. A bigger file is some other file.</summary>
    private const int MostBytes = 8 << 20;

    /// <summary>A file that another program has open is tried this many times before the run gives up on it.</summary>
    private const int MostRefusals = 20;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    public override IReadOnlyList<string> Inputs { get; } = Array.ConvertAll(dials, dial => dial.Name);

    public override IReadOnlyList<string> Outputs => outputs;

    public override double? DifferenceStep(int input, double value) =>
        dials[input].Step is var (size, isShare) && isShare ? size * Math.Abs(value) : size;

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
        EvaluateAll([[.. inputs]], 1, cancellation)[0];

    /// <summary>The whole batch is asked for at once, so that it can be measured in one sitting.</summary>
    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (var refusals = 0; ; cancellation.WaitHandle.WaitOne(Interval))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var answers = Consult(batch);
                var open = answers.Count(answer => answer is null);
                if (open == 0)
                {
                    return answers!;
                }

                refusals = clock.Elapsed.TotalSeconds < patience ? 0 : throw new RunStoppedException(
                    StopReason.Budget,
                    Invariant($"experiment '{name}' needs {open} more trial{(open == 1 ? "" : "s")}: ")
                    + $"enter the results in {sheet.Shown}, and run the study again");
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                if (++refusals > MostRefusals && (clock.Elapsed.TotalSeconds > patience || error is not IOException))
                {
                    throw new StudyException(
                        sheet.Shown, $"the sheet cannot be written; is it open elsewhere? {error.Message}", error);
                }
            }
        }
    }

    internal override void Round(Span<double> inputs)
    {
        for (var k = 0; k < inputs.Length; k++)
        {
            inputs[k] = dials[k].Resolution is { } gap
                ? Shortened(Math.Round(inputs[k] / gap) * gap, 12)
                : Shortened(inputs[k], Digits);
        }
    }

    internal override double Resolution(int input, double value) =>
        dials[input].Resolution ?? (value == 0 ? 0 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - Digits));

    private static double Shortened(double value, int digits) =>
        NumberText.Parse(value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture)) + 0.0 ?? value;

    /// <summary>The mean of a point's results; null if it has none yet.</summary>
    private static ModelAnswer? AnswerFrom(Trial[] trials) =>
        trials.Select(trial => trial.Results).OfType<double[]>().ToArray() switch
        {
            [var first, ..] results => ModelAnswer.Of(first.Select((_, k) => results.Average(result => result[k]))),
            _ => trials.Any(trial => trial.HasFailed) ? ModelAnswer.Failed("its trial is marked as failed") : null,
        };

    /// <summary>
    /// Looks the points up, and adds those that are not there: also any that a save from a spreadsheet has wiped out.
    /// </summary>
    private ModelAnswer?[] Consult(IReadOnlyList<double[]> batch)
    {
        var read = Parse(File.Exists(sheet.Path) ? Settled() : []);
        if (Missing(read).Any())
        {
            using var file = new FileStream(sheet.Path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            read = Parse(ReadAll(file));
            file.Write(read.Requests(Missing(read)));
        }

        return [.. batch.Select(inputs => AnswerFrom(TrialsAt(read, inputs)))];

        IEnumerable<double[]> Missing(Sheet known) => batch.Where(inputs => TrialsAt(known, inputs).Length == 0);
    }

    private Sheet Parse(byte[] bytes) => new(sheet.Shown, bytes, Inputs, outputs);

    private Trial[] TrialsAt(Sheet read, double[] inputs) => [.. read.Trials.Where(trial =>
    {
        double[] set = [.. trial.Inputs];
        Round(set);
        return set.SequenceEqual(inputs);
    })];

    /// <summary>
    /// A file that is still being saved may end within a number, so a fresh one is read until it stops changing.
    /// </summary>
    private byte[] Settled()
    {
        for (byte[]? last = null; ; Thread.Sleep(Interval / 5))
        {
            using var file = new FileStream(sheet.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            var bytes = ReadAll(file);
            if ((DateTime.UtcNow - File.GetLastWriteTimeUtc(sheet.Path)).Duration() > Interval
                || last?.SequenceEqual(bytes) is true)
            {
                return bytes;
            }

            last = bytes;
        }
    }

    private byte[] ReadAll(FileStream file)
    {
        var bytes = file.CanSeek && file.Length <= MostBytes
            ? new byte[file.Length]
            : throw new StudyException(
                sheet.Shown, Invariant($"a sheet must be an ordinary file of at most {MostBytes >> 20} MB"));
        file.ReadExactly(bytes);
        return bytes;
    }
}
