using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>How well programmes are split and repeats are known, on simulated suites that nothing was fitted on.</summary>
internal static class Shapes
{
    private const int Programmes = 120;

    public static void Run(string simulated)
    {
        using var model = new AcousticModel();
        TruePhrase[][] tapes =
        [
            .. SimulatedSuite.In(simulated, "town").Single(suite => suite.IsHeldOut).Phrases(model),
        ];
        var decoder = new WordDecoder();
        Console.WriteLine(
            "| Words | Messages in one piece | Joined to another | Right heading | No heading | Another's heading |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        PrintSplitting("As shipped", tapes, slots => decoder.Decode(slots, Language.OfBroadcasts()));
        PrintSplitting("No word recogniser", tapes, _ => []);
        foreach (SimulatedSuite twins in SimulatedSuite.In(simulated, "twins"))
        {
            PrintFolding(twins, model);
        }
    }

    private static void PrintSplitting(string variant, TruePhrase[][] tapes, Func<PhoneSlot[], Word[]> wordsIn)
    {
        var recombination = new Recombination(tapes, seed: 2);
        List<(bool Whole, bool Joined)> messages = [];
        List<bool?> headings = [];
        for (int n = 0; n < Programmes; n++)
        {
            LabelledProgramme programme = recombination.Next();
            var splitter = new MessageSplitter(ProgrammeModel.Default, 0, SplitterState.Start, wordsIn);
            List<Passage> passages = [.. splitter.Push(programme.Slots, 0), .. splitter.Finish(int.MaxValue)];
            TimeRange? heading = null;
            foreach ((Role role, TimeRange said) in Units(programme))
            {
                Passage? own = passages.MinBy(passage => passage.Range.Lacks(said));
                heading = role == Role.BeginsHeading ? said : heading;
                if (role == Role.BeginsMessage)
                {
                    messages.Add((own?.Range.Lacks(said) < 400, own is not null && said.Lacks(own.Range) > 5000));
                    heading = null;
                }
                else if (role == Role.BeginsEntry && heading is { } right)
                {
                    headings.Add(own?.Placing.Heading is { } given ? given.Lacks(right) < right.LengthMs : null);
                }
            }
        }

        double[] figures =
        [
            Measures.Percent(messages, message => message.Whole),
            Measures.Percent(messages, message => message.Joined),
            .. new bool?[] { true, null, false }.Select(outcome =>
                Measures.Percent(headings, given => given == outcome)
            ),
        ];
        Console.WriteLine($"| {variant} | {string.Join(" | ", figures.Select(figure => $"{figure:F1}"))} |");
    }

    /// <summary>Each heading, entry, message or piece of talk, from its first likely phone to its last.</summary>
    private static IEnumerable<(Role Role, TimeRange Said)> Units(LabelledProgramme programme)
    {
        Role[] within = [Role.InHeading, Role.InEntry, Role.InMessage, Role.InTalk];
        (long Start, Role Role)[] starts =
        [
            .. programme.Roles.Where(phrase => !within.Contains(phrase.Role)),
            (long.MaxValue, default),
        ];
        foreach (((long start, Role role), (long end, _)) in starts.Zip(starts.Skip(1)))
        {
            PhoneSlot[] slots =
            [
                .. programme.Slots.Where(slot => slot.IsLikely && slot.Frame >= start && slot.Frame < end - 5),
            ];
            if (slots.Length > 0)
            {
                yield return (role, TimeRange.OfFrames(slots[0].Frame, slots[^1].Frame + 1));
            }
        }
    }

    private static void PrintFolding(SimulatedSuite twins, AcousticModel model)
    {
        Contents[][] triples =
        [
            .. Suite
                .Read(twins.Folder, "queries.tsv")
                .Said.Select(said => new Contents(
                    [.. SimulatedSuite.Hear(Path.Combine(twins.Folder, "archive", said.File), model).Where(said.Holds)],
                    []
                ))
                .Chunk(3),
        ];
        int repeats = triples.Count(triple => Repeats.AreSame(triple[0], triple[1]));
        int others = triples.Count(triple =>
            Repeats.AreSame(triple[0], triple[2]) || Repeats.AreSame(triple[1], triple[2])
        );
        Console.WriteLine(
            $"\nOf {triples.Length} messages, {repeats} are folded with their repeat, and {others} with their twin."
        );
    }
}
