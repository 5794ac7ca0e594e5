using System.Diagnostics;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Benchmarks;

/// <summary>Table 2 of Matsui et al.: word errors with each method added in turn, by how well the manuscript matches the sentence.</summary>
internal static class WordErrors
{
    /// <summary>On a suite with a <c>manuscript.txt</c>, from the posteriors that the archive stores.</summary>
    public static void OnSuite(string suite)
    {
        using var archive = new SuiteArchive(suite);
        Print(
            [.. archive.Said.Select(said => (archive.SlotsOf(said), Terms(said.Text)))],
            [.. TextFile.Lines(Path.Combine(suite, "manuscript.txt")).SelectMany(line => Term.Sentences(line.Text))],
            new Decoding()
        );
    }

    /// <summary>For tuning: the held-out speakers, with a manuscript that has some of their sentences whole and some in part.</summary>
    /// <param name="settings">Each is the six numbers of a <see cref="Decoding"/>, with commas between.</param>
    public static void OnHeldOut(string data, string[] settings)
    {
        using var model = new AcousticModel();
        string[][] rows = WordModelBuilder.Transcripts(data);
        (PhoneSlot[], Term[] Said)[] clips =
        [
            .. rows.Where(row => WordModelBuilder.HeldOut.Contains(row[1]))
                .Select(row =>
                    (
                        Recogniser.Recognise(model, Sound.Join(AudioFile.Read(Path.Combine(data, "speech", row[0])))),
                        Terms(row[2])
                    )
                ),
        ];
        Term[][] manuscript =
        [
            .. clips.Where((_, n) => n % 5 == 0).Select(clip => clip.Said),
            .. clips.Where((_, n) => n % 5 == 1).Select(clip => clip.Said[..(clip.Said.Length * 2 / 3)]),
            .. rows.Where(row => row[1] == "cv_unknown").Take(150).SelectMany(row => Term.Sentences(row[2])),
        ];
        foreach (float[] n in settings.Select(setting => Array.ConvertAll(setting.Split(','), float.Parse)))
        {
            Print(clips, manuscript, new Decoding(n[0], n[1], n[2], n[3], (int)n[4], (int)n[5]));
        }
    }

    private static Term[] Terms(string text) => [.. Term.Sentences(text).SelectMany(sentence => sentence)];

    private static int Errors(Term[] said, IEnumerable<Term> heard) =>
        Measures.EditDistance([.. said.Select(term => term.Written)], [.. heard.Select(term => term.Written)]);

    private static void Print((PhoneSlot[] Slots, Term[] Said)[] clips, Term[][] manuscript, Decoding settings)
    {
        // As in the paper: the accuracy of the sentence against the manuscript's nearest one is 100%, at least 50%, or less.
        string[] matches =
        [
            .. clips.Select(clip =>
                manuscript.Min(sentence => Errors(clip.Said, sentence)) is var errors && errors == 0 ? "Exact"
                : 2 * errors <= clip.Said.Length ? "Partial"
                : "None"
            ),
        ];
        (var decoder, var watch) = (new WordDecoder(settings), new Stopwatch());
        Word[][][] heard =
        [
            .. Enum.GetValues<AdaptationLevel>()
                .Select(level => new Adaptation(WordModel.Default, manuscript, level))
                .Prepend(null)
                .Select(Language.OfBroadcasts)
                .Select(language =>
                {
                    watch.Start();
                    Word[][] words = [.. clips.Select(clip => decoder.Decode(clip.Slots, language))];
                    watch.Stop();
                    return words;
                }),
        ];
        Console.WriteLine(
            $"\n{settings}; {watch.Elapsed.TotalMicroseconds / heard.Length / clips.Sum(clip => clip.Slots.Length):F0} µs a slot"
        );
        Console.WriteLine(
            "| Match | Sentences | Base | + time-dependent | + word positions | + unknown words |\n|---|---|---|---|---|---|"
        );
        foreach (string match in new[] { "Exact", "Partial", "None", "All" })
        {
            int[] group = [.. Enumerable.Range(0, clips.Length).Where(n => match == "All" || matches[n] == match)];
            Console.WriteLine(
                $"| {match} | {group.Length} | {string.Join(" | ", heard.Select(words => $"{100.0 * group.Sum(n => Errors(clips[n].Said, words[n].Select(word => word.Term))) / group.Sum(n => clips[n].Said.Length):F1}"))} |"
            );
        }

        double PhoneErrors(Func<int, byte[]> phones) =>
            100.0
            * clips.Select((clip, n) => Measures.EditDistance(Sounds(clip.Said), phones(n))).Sum()
            / clips.Sum(clip => Sounds(clip.Said).Length);
        Console.WriteLine(
            $"Phone errors against the text: {PhoneErrors(n => PhoneSlot.BestPhones(clips[n].Slots)):F1} in the phone transcript, {PhoneErrors(n => Word.Phones(heard[0][n])):F1} in the words"
        );
        Console.WriteLine(
            "Right, by confidence: "
                + string.Join(
                    ", ",
                    clips
                        .SelectMany(
                            (clip, n) =>
                                heard[0]
                                    [n]
                                    .Select(word =>
                                        (
                                            word.Confidence,
                                            Right: clip.Said.Any(term => term.Written == word.Term.Written)
                                        )
                                    )
                        )
                        .GroupBy(word => Math.Min(3, (int)(word.Confidence * 4)))
                        .OrderBy(bin => bin.Key)
                        .Select(bin =>
                            $"from {bin.Key / 4.0:F2}: {bin.Average(word => word.Right ? 100 : 0):F0}% of {bin.Count()}"
                        )
                )
        );
    }

    private static byte[] Sounds(Term[] terms) =>
        PhoneSlot.BestPhones(terms.SelectMany(term => Kana.Pronounce(term.Kana)));
}
