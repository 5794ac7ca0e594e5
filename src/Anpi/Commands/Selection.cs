using System.CommandLine;
using Anpi.Archive;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>The messages that <c>play</c> and <c>export</c> act on: by number, or those that the box would play for a name.</summary>
internal static class Selection
{
    public static readonly Argument<long[]> Numbers = new("MESSAGE")
    {
        Description = "Message numbers, as search lists them",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static bool IsGiven(ParseResult arguments) => Values(arguments).Any(value => value is not null);

    public static Message[] Of(ParseResult arguments, OpenArchive archive)
    {
        Options.RequireOne("message numbers, --text and --audio", Values(arguments));
        if (Options.QuestionIn(arguments, archive) is not { } question)
        {
            long[] numbers = arguments.GetValue(Numbers)!;
            return [.. numbers.Select(number => Find(archive, number))];
        }

        Answer answer = archive.Search(question);
        List<Hit> playlist = answer.Playlist();
        var report = new AnswerReport(
            Id: null,
            question,
            answer with
            {
                Hits = playlist,
            },
            playlist.Count,
            TimeSpan.Zero
        );
        report.Print(json: false);
        return [.. playlist.Select(hit => hit.Message)];
    }

    private static Message Find(OpenArchive archive, long number) =>
        archive.Messages.Find(number)
        ?? throw new BadInputException($"there is no message {number}; 'anpi search' lists the numbers");

    private static object?[] Values(ParseResult arguments) =>
        [
            arguments.GetValue(Numbers) is { Length: > 0 } numbers ? numbers : null,
            arguments.GetValue(Options.Text),
            arguments.GetValue(Options.Audio),
        ];
}
