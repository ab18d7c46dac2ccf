using System.Collections.Concurrent;
using System.Globalization;
using Leeway.Studies.Slurm;

namespace Leeway.Studies.Tests.Programs;

/// <summary>A temporary folder with a study whose model is the <see cref="Puppet"/>.</summary>
internal sealed class Bench(string prefix = "leeway-") : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory(prefix);

    public SlurmTools Slurm { get; set; } = new();

    public RunOn? On { get; set; }

    /// <summary>By default every design counts as too dear to run again.</summary>
    public double RecheckSeconds { get; set; }

    /// <summary>What the user was told during the runs.</summary>
    public ConcurrentQueue<string> Told { get; } = [];

    /// <summary>The inputs that the program has been asked for.</summary>
    public List<double> Calls => [.. folder.GetFiles("calls-*.txt")
        .SelectMany(file => File.ReadAllLines(file.FullName)).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];

    public int Processes => folder.GetFiles("calls-*.txt").Length;

    public string this[string name] => Path.Combine(folder.FullName, name);

    public void Write(string name, string text)
    {
        new FileInfo(this[name]).Directory?.Create();
        File.WriteAllText(this[name], text);
    }

    public Study Load(string part, string keys = "", bool fresh = false, string outputs = "['y']", params string[] arguments)
    {
        var command = string.Join(", ", Puppet.Command.Append(part).Concat(arguments).Select(word => $"'{word}'"));
        Write("s.toml", $$"""
            minimize = "m.y"
            variables.x = { start = 1, min = -20, max = 20 }
            leeway.depth = "none"
            [models.m]
            command = [{{command}}]
            inputs.x = "x"
            outputs = {{outputs}}
            {{keys}}
            """);
        return Study.Load(this["s.toml"], new()
        {
            Fresh = fresh,
            On = On,
            SlurmTools = Slurm,
            RecheckSeconds = RecheckSeconds,
            FirstReply = TimeSpan.Zero,
            Tell = Told.Enqueue,
        });
    }

    /// <summary>One run that asks the model for these inputs in turn.</summary>
    public static ModelAnswer[] Ask(Study study, params double[] xs) =>
        study.WithPrograms(
            () => xs.Select(x => study.Problem.Models[0].Model.Evaluate([x], CancellationToken.None)).ToArray()).Value;

    /// <summary>One run that asks the model for these inputs in a single batch.</summary>
    public static (ModelAnswer[] Answers, IReadOnlyList<string> Notes) AskAll(
        Study study, double[] xs, int jobs = 1, CancellationToken cancellation = default) =>
        study.WithPrograms(
            () => study.Problem.Models[0].Model.EvaluateAll([.. xs.Select(x => new[] { x })], jobs, cancellation));

    public void Dispose() => folder.Delete(recursive: true);
}
