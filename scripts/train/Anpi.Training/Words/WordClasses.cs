using System.Text.RegularExpressions;
using Anpi.Phonetics;
using Anpi.Recognition;
using Weighted = (Anpi.Phonetics.Term Term, double Weight);

namespace Anpi.Training;

/// <summary>The words that are no token of their own, and so share their class's.</summary>
internal static class WordClasses
{
    /// <summary>A word that the texts have this often is a token of its own.</summary>
    public const int OwnTokenFrom = 3;

    public static bool IsName(Term term) => term.Class is Term.Surname or Term.GivenName or Term.Place or Term.Spelled;

    /// <summary>A name as one word for each mora.</summary>
    public static IEnumerable<Term> Spelled(string kana) =>
        Regex.Matches(kana, ".[ャュョァィゥェォ]?ー?").Select(mora => Term.Name(mora.Value, Term.Spelled));

    /// <summary>
    /// Each class's words with their shares of it. A third goes by how often the texts have them, and the rest by the
    /// dictionary. Of a class's homophones only the likeliest is kept, since no history could make another win.
    /// </summary>
    /// <param name="counts">How often the texts have each word.</param>
    /// <param name="spoken">The words of the recorded vocabulary list.</param>
    public static Dictionary<string, Weighted[]> Of(Dictionary<Term, int> counts, HashSet<Term> spoken)
    {
        IEnumerable<Weighted> listed = DictionaryWords(counts, spoken)
            .Concat(MoraeOfNames())
            .Where(word => counts.GetValueOrDefault(word.Term) < OwnTokenFrom);
        IEnumerable<Weighted> rare = counts
            .Where(word => word.Value < OwnTokenFrom)
            .Select(word => (word.Key, (double)word.Value));
        IEnumerable<Weighted> rareAtHalf = Normalised(rare).Select(word => (word.Term, word.Weight / 2));
        return Normalised(Normalised(listed).Concat(rareAtHalf))
            .GroupBy(word => (word.Term.Class, Sound(word.Term)))
            .Select(Merged)
            .GroupBy(word => word.Term.Class)
            .ToDictionary(group => group.Key, group => group.ToArray());
    }

    private static IEnumerable<Weighted> DictionaryWords(Dictionary<Term, int> counts, HashSet<Term> spoken)
    {
        HashSet<string> common = NaistJdic.Common();
        HashSet<string> usedClasses = [.. counts.Keys.Select(term => term.Class)];
        foreach ((Term term, string lemma, double weight) in NaistJdic.Entries)
        {
            if (!IsName(term) && !usedClasses.Contains(term.Class))
            {
                continue;
            }

            if (spoken.Contains(term))
            {
                yield return (term, weight * 3);
            }
            else if (IsName(term) || common.Contains(lemma))
            {
                yield return (term, weight);
            }
            else if (term.Class.StartsWith("名詞-サ変", StringComparison.Ordinal))
            {
                yield return (term, weight * 0.1);
            }
        }
    }

    /// <summary>Each mora as often as people's names have it, and once more.</summary>
    private static IEnumerable<Weighted> MoraeOfNames()
    {
        IEnumerable<string> lengthened = Kana
            .AllMorae.Where(mora => mora is not ("ン" or "ッ"))
            .Select(mora => mora + "ー");
        HashSet<string> morae = [.. Kana.AllMorae, .. lengthened];
        return NaistJdic
            .Entries.Where(entry => entry.Term.IsPerson)
            .SelectMany(entry => Spelled(entry.Term.Kana))
            .Where(mora => morae.Contains(mora.Kana))
            .Concat(morae.Select(mora => Term.Name(mora, Term.Spelled)))
            .Select(mora => (mora, 1.0));
    }

    /// <summary>The weights of each class then sum to 1.</summary>
    private static IEnumerable<Weighted> Normalised(IEnumerable<Weighted> words)
    {
        foreach (IGrouping<string, Weighted> members in words.GroupBy(word => word.Term.Class))
        {
            double total = members.Sum(word => word.Weight);
            foreach ((Term term, double weight) in members)
            {
                yield return (term, weight / total);
            }
        }
    }

    private static string Sound(Term term) => Convert.ToHexString(Lexicon.Spellings(term.Kana)[0]);

    /// <summary>The likeliest of them, with the weight of them all.</summary>
    private static Weighted Merged(IEnumerable<Weighted> homophones)
    {
        Term likeliest = homophones.GroupBy(word => word.Term).MaxBy(same => same.Sum(word => word.Weight))!.Key;
        return (likeliest, homophones.Sum(word => word.Weight));
    }
}
