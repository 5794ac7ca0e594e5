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
        byte[][] phones = [.. slots.Select(PhoneSlot.BestPhones)];
        byte[][] words = [.. slots.Select(message => Word.Phones(decoder.Decode(message, Language.OfBroadcasts())))];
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
            double meanPrecision = lists.Where(list => list.Any(hit => hit.Right)).Average(AveragePrecision);
            double maxF = MaxF([.. lists.SelectMany(list => list)]);
            Console.WriteLine($"| {method} | {100 * meanPrecision:F1} | {100 * maxF:F1} |");
        }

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

    private static double[] Corrected(byte[] name, params byte[][][] transcripts)
    {
        double[] costs = Costs(name, DistinctiveFeatures.Distance, GapCost, transcripts);
        return [.. costs.Select(cost => LengthCorrection.Score(cost, name.Length))];
    }

    private static double[] Learned(byte[] name, params byte[][][] transcripts)
    {
        PhoneSlot[] slots = [.. name.Select(phone => new PhoneSlot(0, [new Guess(phone, 1)], 0))];
        var question = new Question([new Reading("", slots)], Spoken: false);
        PosteriorMatcher matcher = new Judge(Calibration.Default).Matchers(question)[0];
        double[] costs = Costs(matcher.ToKeyword(costPerNat: 2), transcripts);
        return [.. costs.Select(cost => LengthCorrection.Score(cost, name.Length))];
    }

    /// <summary>The greatest share of the keyword's 3-grams that occur at about the same place.</summary>
    private static double Trigrams(byte[] name, byte[] text)
    {
        const int Slack = 2;
        int trigrams = Math.Max(0, name.Length - 2);
        bool OccursNear(int at, int expected)
        {
            int from = Math.Clamp(expected - Slack, 0, text.Length);
            int to = Math.Clamp(expected + 3 + Slack, 0, text.Length);
            return text.AsSpan(from..to).IndexOf(name.AsSpan(at, 3)) >= 0;
        }

        int Occurring(int start) => Enumerable.Range(0, trigrams).Count(at => OccursNear(at, start + at));
        return Enumerable.Range(-Slack, text.Length + Slack).Max(Occurring) / Math.Max(1.0, trigrams);
    }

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

        var shortlist = new Shortlist(transcripts[0].Length, keyword.MaxThreshold, Keyword.Never);
        new KeywordSearch(keyword, shortlist).Scan(text);
        double[] costs = [.. transcripts[0].Select(_ => keyword.MaxThreshold + 1)];
        foreach (Candidate candidate in shortlist.Best())
        {
            costs[candidate.Id] = candidate.Cost;
        }

        return costs;
    }

    /// <summary>A query has one right message, which takes each place among its ties equally often.</summary>
    private static double AveragePrecision((double Score, bool Right)[] hits)
    {
        double score = hits.First(hit => hit.Right).Score;
        int better = hits.Count(hit => hit.Score > score);
        int tied = hits.Count(hit => hit.Score == score);
        return Enumerable.Range(1 + better, tied).Average(place => 1.0 / place);
    }

    private static double MaxF((double Score, bool Right)[] hits)
    {
        int allRight = hits.Count(hit => hit.Right);
        int taken = 0;
        int right = 0;
        double best = 0;
        foreach (var ties in hits.GroupBy(hit => hit.Score).OrderByDescending(ties => ties.Key))
        {
            taken += ties.Count();
            right += ties.Count(hit => hit.Right);
            best = Math.Max(best, 2.0 * right / (taken + allRight));
        }

        return best;
    }
}
