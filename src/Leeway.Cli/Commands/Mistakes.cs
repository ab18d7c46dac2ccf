using System.CommandLine;
using System.CommandLine.Parsing;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary>Says what is wrong with a command line, with the nearest word that would have been right.</summary>
internal static class Mistakes
{
    /// <summary>The parser would take an unknown option for an optional argument, such as the name of a folder to make.</summary>
    public static void RefuseOptionsAsArguments(CommandResult result)
    {
        if (result.Children.OfType<ArgumentResult>().SelectMany(given => given.Tokens).Any(token => token.Value is ['-', ..]))
        {
            result.AddError("unknown option");
        }
    }

    public static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0)
        {
            return parsed.UnmatchedTokens switch
            {
                [] => $"give a command: {string.Join(", ", command.Subcommands.Select(known => known.Name))}",
                [var word, ..] when File.Exists(word) => $"give a command first, as in: leeway run {word}",
                [var word, ..] => $"unknown command {Excerpt.Quote(word)}"
                    + Choices.Hint(word, [.. command.Subcommands.Select(known => known.Name)]),
            };
        }

        // An unknown option that comes before the study is taken for the study's name.
        var positional = command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).ToList();
        var words = positional.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        if (words.FirstOrDefault(word => word is ['-', ..]) is { } flag)
        {
            return $"unknown option {Excerpt.Quote(flag)}{Choices.Hint(flag, [.. command.Options.Select(known => known.Name)])}";
        }

        return positional.Count > 0 ? parsed.Errors[0].Message
            : command.Name == "report" ? "give a saved result, as in: leeway report result.json"
            : $"give a study file, as in: leeway {command.Name} study.toml";
    }
}
