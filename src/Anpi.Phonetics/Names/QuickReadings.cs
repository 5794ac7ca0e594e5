using Anpi.Phonetics.Native;

namespace Anpi.Phonetics;

/// <summary>
/// The readings of a listed name: the cheapest paths through NAIST-jdic's words, favouring a surname and a given name.
/// ENAMDICT is asked only when that gives no name, which keeps it quick enough for a long list.
/// </summary>
internal static class QuickReadings
{
    private const int MaxRoutes = 32;
    private const int LongestName = 6;

    // These are in the units of Lexeme.Cost.
    private const int OldFormCost = 800;
    private const int NotANameCost = 3000;
    private const int OutOfPlaceCost = 2000;
    private const int KanaAsWrittenCost = 9000;
    private const int RareNameCost = 9500;
    private const int IrregularNameCost = 10_500;

    public static IEnumerable<string> Of(string[] parts)
    {
        List<Route> routes = RoutesWithVariants(parts, MeCab.Words);
        if (routes.Count == 0 || !routes.MinBy(route => route.Cost).IsName)
        {
            routes = RoutesWithVariants(parts, part => MeCab.Words(part).Concat(RareNames(part)));
        }

        return Cheapest(routes).Select(route => route.Kana);
    }

    private static IEnumerable<Lexeme> RareNames(string part) =>
        from start in Enumerable.Range(0, part.Length)
        from length in Enumerable.Range(1, Math.Min(LongestName, part.Length - start))
        where length > 1 || part.Length == 1
        let written = part.Substring(start, length)
        from name in Enamdict.Names(written)
        let cost = Kanjidic.Spells(written, name.Kana) ? RareNameCost : IrregularNameCost
        select new Lexeme(start, start + length, name.Kana, name.Role, cost);

    /// <summary>The written form only adds readings, so that 髙橋 and 高橋 share theirs.</summary>
    private static List<Route> RoutesWithVariants(string[] parts, Func<string, IEnumerable<Lexeme>> lookUp)
    {
        string[] usual = [.. parts.Select(KanjiVariants.ToUsual)];
        List<Route> routes = Routes(usual, lookUp);
        if (!usual.SequenceEqual(parts))
        {
            routes.AddRange(Routes(parts, lookUp).Select(route => route with { Cost = route.Cost + OldFormCost }));
        }

        return routes;
    }

    private static List<Route> Routes(string[] parts, Func<string, IEnumerable<Lexeme>> lookUp)
    {
        List<Route> routes = [new Route(Kana: "", Cost: 0, Words: 0, IsName: true)];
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
                        endingAt[word.End].Add(Extended(route, word));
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

    private static Route Extended(Route route, Lexeme word)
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
        return new Route(
            Kana: route.Kana + Kana.Katakana(word.Kana),
            Cost: route.Cost + word.Cost + roleCost,
            Words: route.Words + 1,
            IsName: route.IsName && isName && inPlace && !followsFullName
        );
    }

    private static IEnumerable<Route> Cheapest(List<Route> routes) =>
        routes.OrderBy(route => route.Cost).DistinctBy(route => route.Kana).Take(MaxRoutes);

    /// <param name="IsName">It is a surname, or a surname and a given name.</param>
    private readonly record struct Route(string Kana, int Cost, int Words, bool IsName);
}
