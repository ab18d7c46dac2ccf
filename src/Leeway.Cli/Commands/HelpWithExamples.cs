using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Leeway.Cli.Commands;

/// <summary>The usual list of commands and options, followed by that command's examples and the exit statuses.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public HelpOption Option => new() { Action = this };

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var (output, command) = (parseResult.InvocationConfiguration.Output, parseResult.CommandResult.Command.Name);
        var examples = ExamplesOf(command);
        var width = examples.Max(example => example.Arguments.Length);
        output.WriteLine("Examples:");
        foreach (var (arguments, purpose) in examples)
        {
            output.WriteLine($"  leeway {arguments.PadRight(width)}  # {purpose}");
        }

        output.WriteLine();
        output.WriteLine("Exit status:");
        output.WriteLine($"  {StatusesOf(command)}");
        return ExitStatus.Success;
    }

    private static (string Arguments, string Purpose)[] ExamplesOf(string command) => command switch
    {
        "run" =>
        [
            ("run study.toml", "the best design, its leeway and the prices"),
            ("run study.toml --set load=6e4", "with another parameter value, or a variable held"),
            ("run study.toml --depth none --jobs 4", "for a slow model: no leeway, and four at a time"),
            ("run study.toml --report report.html", "also a page with pictures, for a design review"),
            ("run study.toml --json > result.json", "the whole result, for a script"),
        ],
        "eval" =>
        [
            ("eval study.toml", "the start, to try out a new study"),
            ("eval study.toml --start d=0.02 --json", "another design, for a script"),
            ("run study.toml", "then the search"),
        ],
        "sweep" =>
        [
            ("sweep study.toml --over load=2e4:6e4:5", "the best design at five loads"),
            ("sweep study.toml --over load=2e4,5e4 --csv t.csv", "at two, with a table for a spreadsheet"),
            ("sweep study.toml --over d=0.018:0.02:5 --eval", "along a variable, with no search"),
        ],
        "report" =>
        [
            ("run study.toml --json > result.json", "first save a result"),
            ("report result.json", "writes result.html"),
            ("report result.json --output review.html", "or a page of another name"),
        ],
        "ingredients" =>
        [
            ("ingredients", "the usual fuels and oxidisers"),
            ("ingredients hydrazine", "by an everyday name"),
            ("ingredients N2O4 --json", "by a formula, for a script"),
        ],
        "new" =>
        [
            ("new", "list the examples"),
            ("new hot-water-tank", "write hot-water-tank.toml here"),
            ("new fin cooling", "write a study and its program in the folder cooling"),
        ],
        "models" => [("models", "list the built-in models"), ("models rocket", "its settings, inputs, outputs and units")],
        "schema" =>
        [
            ("schema study > study.schema.json", "then begin a study with: #:schema ./study.schema.json"),
            ("schema result > result.schema.json", "for scripts that read results"),
        ],
        _ =>
        [
            ("new", "list the examples to start from"),
            ("new hot-water-tank", "write one out"),
            ("run study.toml", "the best design, its leeway and the prices"),
            ("run study.toml --report report.html", "also a page with pictures, for a design review"),
            ("run --help", "the options and examples of a command"),
        ],
    };

    private static string StatusesOf(string command) => command switch
    {
        "eval" => "0 evaluated, 1 the design could not be evaluated, 2 bad input, 130 interrupted",
        "sweep" => "0 a design at every point, 1 some without, 2 bad input, 130 interrupted",
        "ingredients" => "0 found, 1 nothing matches, 2 bad input",
        "report" or "new" or "models" or "schema" => "0 done, 2 bad input",
        _ => "0 optimal or feasible, 1 any other result, 2 bad input, 130 interrupted",
    };
}
