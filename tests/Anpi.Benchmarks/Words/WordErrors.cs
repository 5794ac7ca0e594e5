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
        var decoder = new WordDecoder(settings);
        var decoding = new Stopwatch();
        IEnumerable<Adaptation?> adaptations = Enum.GetValues<AdaptationLevel>()
            .Select(level => new Adaptation(WordModel.Default, manuscript, level))
            .Prepend(null);

        // [method][clip]
        List<Word[][]> heard = [];
        foreach (Language language in adaptations.Select(Language.OfBroadcasts))
        {
            decoding.Start();
            heard.Add([.. clips.Select(clip => decoder.Decode(clip.Slots, language))]);
            decoding.Stop();
        }

        double microseconds = decoding.Elapsed.TotalMicroseconds / heard.Count / clips.Sum(clip => clip.Slots.Length);
        Console.WriteLine($"\n{settings}; {microseconds:F0} µs a slot");
        Term[][] said = [.. clips.Select(clip => clip.Said)];
        PrintTable(said, heard, manuscript);

        double inPhones = PhoneErrorRate(said, clips.Select(clip => PhoneSlot.BestPhones(clip.Slots)));
        double inWords = PhoneErrorRate(said, heard[0].Select(words => Word.Phones(words)));
        Console.WriteLine(
            $"Phone errors against the text: {inPhones:F1} in the phone transcript, {inWords:F1} in the words"
        );
        PrintByConfidence(said, heard[0]);
    }

    /// <summary>As in the paper, a sentence's accuracy against the manuscript's nearest one is 100%, at least 50%, or less.</summary>
    private static string MatchWith(Term[][] manuscript, Term[] said)
    {
        int errors = manuscript.Min(sentence => Errors(said, sentence));
        if (errors == 0)
        {
            return "Exact";
        }

        return 2 * errors <= said.Length ? "Partial" : "None";
    }

    private static void PrintTable(Term[][] said, List<Word[][]> heard, Term[][] manuscript)
    {
        string[] matches = [.. said.Select(sentence => MatchWith(manuscript, sentence))];
        Console.WriteLine(
            "| Match | Sentences | Base | + time-dependent | + word positions | + unknown words |\n|---|---|---|---|---|---|"
        );
        foreach (string match in new[] { "Exact", "Partial", "None", "All" })
        {
            int[] group = [.. Enumerable.Range(0, said.Length).Where(n => match == "All" || matches[n] == match)];
            string Cell(Word[][] words)
            {
                int errors = group.Sum(n => Errors(said[n], words[n].Select(word => word.Term)));
                return $"{100.0 * errors / group.Sum(n => said[n].Length):F1}";
            }

            Console.WriteLine($"| {match} | {group.Length} | {string.Join(" | ", heard.Select(Cell))} |");
        }
    }

    private static double PhoneErrorRate(Term[][] said, IEnumerable<byte[]> heard)
    {
        byte[][] truth = [.. said.Select(Sounds)];
        int errors = truth.Zip(heard, Measures.EditDistance).Sum();
        return 100.0 * errors / truth.Sum(phones => phones.Length);
    }

    private static void PrintByConfidence(Term[][] said, Word[][] heard)
    {
        const int Bins = 4;
        IEnumerable<string> bins =
            from clip in said.Zip(heard)
            from word in clip.Second
            let isRight = clip.First.Any(term => term.Written == word.Term.Written)
            group isRight by Math.Min(Bins - 1, (int)(word.Confidence * Bins)) into bin
            orderby bin.Key
            select $"from {(double)bin.Key / Bins:F2}: {Measures.Percent(bin, right => right):F0}% of {bin.Count()}";
        Console.WriteLine("Right, by confidence: " + string.Join(", ", bins));
    }

    private static byte[] Sounds(Term[] terms) =>
        PhoneSlot.BestPhones(terms.SelectMany(term => Kana.Pronounce(term.Kana)));
}
