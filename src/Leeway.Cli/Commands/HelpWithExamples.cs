using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Leeway.Cli.Commands;

/// <summary>The usual list of commands and options, followed by examples and the exit statuses.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private const string Examples = """
        Examples:
          leeway run study.toml                       the best design, its leeway and the prices
          leeway run study.toml --set load=6e4        with another parameter value, or a variable held
          leeway run study.toml --json > result.json  the whole result, for a script
          leeway run study.toml --report report.html  also a page with pictures, for a design review
          leeway report result.json                   that page from a saved result
          leeway eval study.toml --start d=0.02       one design, with no search

        Exit status:
          0 optimal or feasible, 1 any other result, 2 bad input, 130 interrupted
        """;

    public HelpOption Option => new() { Action = this };

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        parseResult.InvocationConfiguration.Output.WriteLine(Examples);
        return ExitStatus.Success;
    }
}
