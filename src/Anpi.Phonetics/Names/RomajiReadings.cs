using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>The readings of a name in romaji, the commonest first.</summary>
internal static class RomajiReadings
{
    private const int MaxPerOrder = 6;

    // Besides the plainest, a word's readings are kept down to this share of its commonest one.
    private const double LeastShareOfBest = 0.01;

    /// <summary>Two words are tried in both orders, since romaji often puts the given name first. None when a word is no romaji.</summary>
    public static IEnumerable<string> Of(string[] words, NameKnowledge knowledge)
    {
        string[][] each = [.. words.Select(word => OfWord(word, knowledge))];
        string[][][] orders = each.Length == 2 ? [each, [each[1], each[0]]] : [each];
        return orders.SelectMany(Joined).OrderByDescending(kana => knowledge.Of(kana, marksLength: false).AsAnyName);
    }

    public static string[] OfWord(string word, NameKnowledge knowledge)
    {
        (string Kana, double Share)[] ways =
        [
            .. Romaji.Readings(word).Select(kana => (kana, knowledge.Of(kana, marksLength: false).AsAnyName)),
        ];
        double least = LeastShareOfBest * ways.Select(way => way.Share).DefaultIfEmpty().Max();
        return
        [
            .. ways.Where((way, rank) => rank == 0 || way.Share >= least)
                .OrderByDescending(way => way.Share)
                .Select(way => way.Kana),
        ];
    }

    public static void Require(string word)
    {
        if (!Romaji.Readings(word).Any())
        {
            throw new BadInputException($"cannot read '{word}' as romaji; type the name in kana");
        }
    }

    private static string[] Joined(string[][] words)
    {
        string[] heads = [""];
        foreach (string[] tails in words)
        {
            heads = [.. heads.SelectMany(head => tails.Select(tail => head + tail)).Take(MaxPerOrder)];
        }

        return heads;
    }
}
