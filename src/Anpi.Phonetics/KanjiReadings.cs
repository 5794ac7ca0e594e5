using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>The ways to read a name written with kanji: the cheapest paths through the dictionaries' words, favouring a surname and a given name.</summary>
public static class KanjiReadings
{
    public const int MaxReadings = 32;

    // These are in the units of Lexeme.Cost.
    private const int CostPerNat = 800;
    private const int NotANameCost = 3000;
    private const int OutOfPlaceCost = 2000;
    private const int KanaAsWrittenCost = 9000;
    private const int BeamWidth = 7000;

    private const float MaxPenaltyNats = 2;

    /// <param name="parts">The name, split where the user put a space.</param>
    public static IEnumerable<Reading> Of(string[] parts)
    {
        List<Route> routes = RoutesWithVariants(parts, MeCab.Words);
        if (routes.Count == 0 || !routes.MinBy(route => route.Cost).IsName)
        {
            routes = RoutesWithVariants(parts, part => MeCab.Words(part).Concat(RareReadings.In(part)));
        }

        int best = routes.Count > 0 ? routes.Min(route => route.Cost) : 0;
        return Cheapest(routes)
            .Where(route => route.Cost <= best + BeamWidth)
            .Select(route => new Reading(
                route.Kana,
                Kana.Pronounce(route.Kana),
                Math.Min(MaxPenaltyNats, (route.Cost - best) / (4f * CostPerNat)),
                route.Guessed
            ));
    }

    /// <summary>By NAIST-jdic alone, which is quick enough for a long list.</summary>
    public static IEnumerable<string> Likeliest(string[] parts) =>
        Cheapest(RoutesWithVariants(parts, MeCab.Words)).Select(route => route.Kana);

    /// <summary>The written form only adds readings, so that 髙橋 and 高橋 share theirs.</summary>
    private static List<Route> RoutesWithVariants(string[] parts, Func<string, IEnumerable<Lexeme>> lookUp)
    {
        string[] usual = [.. parts.Select(KanjiVariants.ToUsual)];
        List<Route> routes = Routes(usual, lookUp);
        if (!usual.SequenceEqual(parts))
        {
            routes.AddRange(Routes(parts, lookUp).Select(route => route with { Cost = route.Cost + CostPerNat }));
        }

        return routes;
    }

    private static List<Route> Routes(string[] parts, Func<string, IEnumerable<Lexeme>> lookUp)
    {
        List<Route> routes = [new Route(Kana: "", Cost: 0, Words: 0, IsName: true, Guessed: false)];
        foreach (string part in parts)
        {
            ILookup<int, Lexeme> words = lookUp(part)
                .Concat(AsWritten(part))
                .Where(word => word.Kana.All(Kana.IsKana))
                .ToLookup(word => word.Start);
            List<Route>[] endingAt = [routes, .. part.Select(_ => new List<Route>())];
            for (int at = 0; at < part.Length; at++)
            {
                foreach (Route route in Cheapest(endingAt[at]))
                {
                    foreach (Lexeme word in words[at])
                    {
                        endingAt[word.End].Add(Extended(route, word, part[at..word.End]));
                    }
                }
            }

            routes = endingAt[^1];
        }

        return routes;
    }

    private static IEnumerable<Lexeme> AsWritten(string part) =>
        from start in Enumerable.Range(0, part.Length)
        from length in Enumerable.Range(1, part[start..].TakeWhile(Kana.IsKana).Count())
        select new Lexeme(start, start + length, part.Substring(start, length), NameRole.EitherName, KanaAsWrittenCost);

    private static Route Extended(Route route, Lexeme word, string written)
    {
        bool isName = word.Role != NameRole.NotAName;
        NameRole wrongRole = route.Words == 0 ? NameRole.GivenName : NameRole.Surname;
        bool inPlace = word.Role != wrongRole;
        int roleCost = (isName, inPlace) switch
        {
            (false, _) => NotANameCost,
            (true, false) => OutOfPlaceCost,
            (true, true) => 0,
        };

        bool followsFullName = route.Words >= 2;
        bool isSingleKanji = written.Length == 1 && !Kana.IsKana(written[0]);
        bool isGuess = isSingleKanji && (followsFullName || !isName);
        return new Route(
            Kana: route.Kana + Kana.Katakana(word.Kana),
            Cost: route.Cost + word.Cost + roleCost,
            Words: route.Words + 1,
            IsName: route.IsName && isName && inPlace && !followsFullName,
            Guessed: route.Guessed || isGuess
        );
    }

    private static IEnumerable<Route> Cheapest(List<Route> routes) =>
        routes.OrderBy(route => route.Cost).DistinctBy(route => route.Kana).Take(MaxReadings);

    /// <param name="IsName">It is a surname, or a surname and a given name.</param>
    private readonly record struct Route(string Kana, int Cost, int Words, bool IsName, bool Guessed);
}
