using Anpi.Archive;
using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Benchmarks;

/// <summary>What the words are worth in cutting messages apart, on a suite whose pauses between messages are shortened.</summary>
internal static class Boundaries
{
    public static void Run(string suite)
    {
        using var model = new AcousticModel();
        var decoder = new WordDecoder();
        (Said[] Said, PhoneSlot[] Slots)[] files =
        [
            .. Suite
                .Read(suite, "queries.tsv")
                .Said.GroupBy(said => said.File)
                .Select(file =>
                    (
                        file.ToArray(),
                        Recogniser.Recognise(
                            model,
                            Sound.Join(AudioFile.Read(Path.Combine(suite, "archive", file.Key)))
                        )
                    )
                ),
        ];
        double Whole(double pause, Func<PhoneSlot[], Word[]> words) =>
            Measures.Percent(
                files.SelectMany(file =>
                {
                    (List<PhoneSlot> slots, List<(long First, long Last)> spans) = ([], []);
                    foreach (
                        PhoneSlot[] message in file
                            .Said.Select(said =>
                                file.Slots.Where(slot =>
                                        slot.Frame >= said.Start * 50 - 3 && slot.Frame <= said.End * 50
                                    )
                                    .ToArray()
                            )
                            .Where(message => message.Any(slot => slot.IsLikely))
                    )
                    {
                        long shift =
                            (slots.Count > 0 ? slots[^1].Frame : 0) + (long)(50 * pause) + 5 - message[0].Frame;
                        slots.AddRange(message.Select(slot => slot with { Frame = slot.Frame + shift }));
                        spans.Add(
                            (
                                message.First(slot => slot.IsLikely).Frame + shift,
                                message.Last(slot => slot.IsLikely).Frame + shift
                            )
                        );
                    }

                    var segmenter = new MessageSplitter(0, null, words);
                    Passage[] passages =
                    [
                        .. segmenter
                            .Push(slots, 0)
                            .Concat(segmenter.Finish(long.MaxValue))
                            .GroupBy(passage => passage.Start)
                            .Select(same => same.Last()),
                    ];
                    return spans.Select(span =>
                        passages.Any(passage =>
                            passage.Start <= span.First
                            && passage.End >= span.Last
                            && passage.End - passage.Start - (span.Last - span.First) <= 250
                        )
                    );
                }),
                whole => whole
            );
        Console.WriteLine("| Pause between messages | Whole, by phones alone | With the words |\n|---|---|---|");
        foreach (double pause in new[] { 0.4, 0.7, 1.2 })
        {
            Console.WriteLine(
                $"| {pause} s | {Whole(pause, _ => []):F1} | {Whole(pause, slots => decoder.Decode(slots, Language.OfBroadcasts())):F1} |"
            );
        }
    }
}
