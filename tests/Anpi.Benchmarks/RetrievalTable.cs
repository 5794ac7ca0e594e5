using Anpi.Index;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>
/// Katsurada's table 1, and his last experiment with two transcripts, on a suite's typed queries. The maximum F is over one
/// threshold for all queries, absent ones included. Messages are cut at their true boundaries.
/// </summary>
internal static class RetrievalTable
{
    private const int GapCost = 3;

    public static void Run(string suite)
    {
        using var archive = new SuiteArchive(suite);
        var decoder = new WordDecoder();
        PhoneSlot[][] slots = [.. archive.Said.Select(archive.SlotsOf)];
        (byte[][] phones, byte[][] words) = (
            [.. slots.Select(PhoneSlot.BestPhones)],
            [.. slots.Select(message => Word.Phones(decoder.Decode(message, Language.OfBroadcasts())))]
        );
        Asked[] queries = [.. archive.Asked.Where(asked => asked.Kind == "typed")];
        void Print(string method, Func<byte[], double[]> scores)
        {
            (double Score, bool Right)[][] lists =
            [
                .. queries.Select(asked =>
                    scores(PhoneSlot.BestPhones(TypedName.Read(asked.Text!)[0].Slots))
                        .Zip(archive.Said, (score, said) => (score, asked.Answers.Contains(said)))
                        .ToArray()
                ),
            ];
            Console.WriteLine(
                $"| {method} | {100 * lists.Where(list => list.Any(hit => hit.Right)).Average(AveragePrecision):F1} | {100 * MaxF([.. lists.SelectMany(list => list)]):F1} |"
            );
        }

        double[] Corrected(byte[] name, params byte[][][] transcripts) =>
            [
                .. Costs(name, DistinctiveFeatures.Distance, GapCost, transcripts)
                    .Select(cost => LengthCorrection.Score(cost, name.Length)),
            ];
        double[] Learned(byte[] name, params byte[][][] transcripts) =>
            new Judge(Calibration.Default).Matchers(
                new Question(
                    [new Reading("", [.. name.Select(phone => new PhoneSlot(0, [new Guess(phone, 1)], 0))])],
                    Spoken: false
                )
            )[0]
                is var matcher
                ?
                [
                    .. Costs(matcher.ToKeyword(costPerNat: 2), transcripts)
                        .Select(cost => LengthCorrection.Score(cost, name.Length)),
                ]
                : [];
        Console.WriteLine("| Method | MAP | Maximum F |\n|---|---|---|");
        Print("Phone 3-gram index", name => [.. phones.Select(text => Trigrams(name, text))]);
        Print("Edit distance", name =>
            [.. Costs(name, (a, b) => a == b ? 0 : 1, 1, [phones]).Select(cost => -cost / name.Length)]
        );
        Print("Distinctive features", name =>
            [.. Costs(name, DistinctiveFeatures.Distance, GapCost, [phones]).Select(cost => -cost / name.Length)]
        );
        Print("Distinctive features, corrected score", name => Corrected(name, phones));
        Print("The same on the word transcript", name => Corrected(name, words));
        Print("The same on both transcripts", name => Corrected(name, phones, words));
        Print("The product's costs, corrected score", name => Learned(name, phones));
        Print("The same on both transcripts", name => Learned(name, phones, words));
    }

    /// <summary>The greatest share of the keyword's 3-grams that occur at about the same place.</summary>
    private static double Trigrams(byte[] name, byte[] text) =>
        Enumerable
            .Range(-2, text.Length + 2)
            .Max(start =>
                Enumerable
                    .Range(0, Math.Max(0, name.Length - 2))
                    .Count(at =>
                        text.AsSpan(
                                Math.Clamp(start + at - 2, 0, text.Length)..Math.Clamp(start + at + 5, 0, text.Length)
                            )
                            .IndexOf(name.AsSpan(at, 3)) >= 0
                    )
            ) / Math.Max(1.0, name.Length - 2);

    private static double[] Costs(byte[] name, Func<int, int, int> distance, int gap, byte[][][] transcripts) =>
        Costs(
            new Keyword(
                name.Length,
                (at, phone) => phone < Phones.Count ? distance(name[at], phone) : Keyword.Never,
                _ => gap,
                gap
            ),
            transcripts
        );

    private static double[] Costs(Keyword keyword, byte[][][] transcripts)
    {
        var text = new Transcript();
        foreach ((int id, byte[] message) in transcripts.SelectMany(transcript => transcript.Index()))
        {
            text.Add(id, message);
        }

        var shortlist = new Shortlist(text.Ids.Count, keyword.MaxThreshold, Keyword.Never);
        new KeywordSearch(keyword, shortlist).Scan(text);
        double[] costs = [.. transcripts[0].Select(_ => keyword.MaxThreshold + 1)];
        Array.ForEach(shortlist.Best(), candidate => costs[candidate.Id] = candidate.Cost);
        return costs;
    }

    /// <summary>A query has one right message, which takes each place among its ties equally often.</summary>
    private static double AveragePrecision((double Score, bool Right)[] hits) =>
        hits.First(hit => hit.Right).Score is var score
            ? Enumerable
                .Range(1 + hits.Count(hit => hit.Score > score), hits.Count(hit => hit.Score == score))
                .Average(place => 1.0 / place)
            : 0;

    private static double MaxF((double Score, bool Right)[] hits)
    {
        (int taken, int right, int all) = (0, 0, hits.Count(hit => hit.Right));
        return hits.GroupBy(hit => hit.Score)
            .OrderByDescending(ties => ties.Key)
            .Max(ties => 2.0 * (right += ties.Count(hit => hit.Right)) / ((taken += ties.Count()) + all));
    }
}
