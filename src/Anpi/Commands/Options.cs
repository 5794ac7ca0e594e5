using System.CommandLine;
using Anpi.Files;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>The options that several commands share.</summary>
internal static class Options
{
    public static readonly Option<string> Data = new("--data") { Description = "The archive's folder; created when missing", HelpName = "DIR", Required = true };
    public static readonly Option<bool> Json = new("--json") { Description = "Print JSON, one line for each result" };
    public static readonly Option<string> Text = new("--text") { Description = "A name in kana, kanji or romaji", HelpName = "NAME" };
    public static readonly Option<string> Audio = new("--audio") { Description = $"A sound file of the spoken name, at most {Question.MaxSeconds} seconds", HelpName = "FILE" };

    /// <summary>Null when neither --text nor --audio was given.</summary>
    public static Question? QuestionIn(ParseResult arguments, AcousticModel model) =>
        arguments.GetValue(Text) is { } name ? Question.Typed(name) : arguments.GetValue(Audio) is { } path ? Question.FromFile(model, path) : null;

    public static void RequireOne(string choices, params object?[] values)
    {
        if (values.Count(value => value is not null) != 1)
        {
            throw new BadInputException($"give exactly one of {choices}");
        }
    }
}
