using System.CommandLine;
using Anpi.Archive;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>A message, with all that is played for it.</summary>
internal sealed record Selected(Message Message, Excerpt Excerpt, Contents Contents);

/// <summary>The messages that <c>play</c> and <c>export</c> act on: by number, or those that the box would play for a name.</summary>
internal static class Selection
{
    public static readonly Argument<long[]> Numbers = new("MESSAGE")
    {
        Description = "Message numbers, as search lists them",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static bool IsGiven(ParseResult arguments) => Values(arguments).Any(value => value is not null);

    public static Selected InContext(Message message, OpenArchive archive)
    {
        (Excerpt excerpt, Contents contents) = new Surroundings(archive.Messages).Of(message);
        return new Selected(message, excerpt, contents);
    }

    public static Selected[] Of(ParseResult arguments, OpenArchive archive)
    {
        Options.RequireOne("message numbers, --text and --audio", Values(arguments));
        if (Options.QuestionIn(arguments, archive) is not { } question)
        {
            long[] numbers = arguments.GetValue(Numbers)!;
            return [.. numbers.Select(number => InContext(Find(archive, number), archive))];
        }

        Answer answer = archive.Search(question);
        PlaylistItem[] playlist = answer.Playlist.Items;
        Answer played = answer with { Hits = [.. playlist.Select(item => item.Hit)] };
        new AnswerReport(Id: null, question, played, playlist.Length, TimeSpan.Zero).Print(json: false);
        return [.. playlist.Select(item => new Selected(item.Hit.Message, item.Excerpt, item.Contents))];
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
