using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>Readings that are pieced together from those of a word's letters and parts, for names that no dictionary has.</summary>
internal static class PiecedReadings
{
    private const int BeamWidth = 200;

    // In nats.
    private const double PieceCost = 0.5;
    private const double CostPerRank = 0.08;
    private const double VoicingCost = 0.7;

    /// <summary>The cheapest first. None when a letter has no reading.</summary>
    public static IEnumerable<(string Kana, double Cost)> Of(string word)
    {
        string written = Kanjidic.WithoutRepeatMarks(word);
        ILookup<int, Piece> pieces = Letters(written).Concat(Parts(written)).ToLookup(piece => piece.Start);
        List<(string Kana, double Cost)>[] endingAt =
        [
            [("", 0)],
            .. written.Select(_ => new List<(string Kana, double Cost)>()),
        ];
        for (int at = 0; at < written.Length; at++)
        {
            foreach ((string kana, double cost) in Cheapest(endingAt[at]))
            {
                foreach (Piece piece in pieces[at])
                {
                    endingAt[piece.End].Add((kana + piece.Kana, cost + piece.Cost));
                }
            }
        }

        return Cheapest(endingAt[^1]);
    }

    private static IEnumerable<Piece> Letters(string written)
    {
        for (int at = 0; at < written.Length; at++)
        {
            bool isKana = Kana.IsKana(written[at]);
            foreach ((int rank, string kana) in Kanjidic.Readings(written[at]).Index())
            {
                double cost = isKana ? 0 : PieceCost + rank * CostPerRank;
                yield return new Piece(at, at + 1, written[at] == 'ヶ' ? "ガ" : kana, cost);
                if (at > 0 && !isKana)
                {
                    yield return new Piece(at, at + 1, Kanjidic.Voiced(kana), cost + VoicingCost);
                }
            }
        }
    }

    private static IEnumerable<Piece> Parts(string written) =>
        from word in MeCab.Words(written)
        where word.End <= written.Length && TypedText.HasKanji(written[word.Start..word.End])
        where word.Kana.All(Kana.IsKana)
        let cost = word.Role == NameRole.NotAName ? 2 * PieceCost : PieceCost
        select new Piece(word.Start, word.End, Kana.Katakana(word.Kana), cost);

    private static IEnumerable<(string Kana, double Cost)> Cheapest(List<(string Kana, double Cost)> readings) =>
        readings.OrderBy(reading => reading.Cost).DistinctBy(reading => reading.Kana).Take(BeamWidth);

    private readonly record struct Piece(int Start, int End, string Kana, double Cost);
}
