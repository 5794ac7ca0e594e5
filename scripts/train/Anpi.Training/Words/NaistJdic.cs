using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Training;

/// <summary>The dictionary's source file.</summary>
internal static class NaistJdic
{
    // Its costs are not probabilities, but about this many make a factor of e.
    private const double CostPerNat = 1000;

    private const int LeastCost = 2500;

    /// <summary>Each word that has a sound.</summary>
    public static Entry[] Entries =>
        field ??= [
            .. File.ReadLines("/usr/share/mecab/dic/naist-jdic-eucjp/naist-jdic.csv", TextFile.EucJp)
                .Select(line => line.Split(','))
                .Where(fields => fields.Length > 12 && fields[4] != "記号")
                .Select(ToEntry)
                .Where(entry => entry.Term.Kana != ""),
        ];

    /// <summary>The words that EDICT marks as common, which NAIST-jdic does not tell.</summary>
    public static HashSet<string> Common() =>
        [
            .. File.ReadLines("/usr/share/edict/edict", TextFile.EucJp)
                .Where(line => line.Contains("/(P)/", StringComparison.Ordinal))
                .SelectMany(EdictSpellings),
        ];

    /// <summary>Draws words of a class by their weights.</summary>
    public static Func<Random, Term> Drawing(string wordClass)
    {
        Entry[] members = [.. Entries.Where(entry => entry.Term.Class == wordClass && IsOrdinaryName(entry))];
        double[] runningSums = new double[members.Length];
        double total = 0;
        for (int n = 0; n < members.Length; n++)
        {
            total += members[n].Weight;
            runningSums[n] = total;
        }

        return random =>
        {
            int found = Array.BinarySearch(runningSums, random.NextDouble() * total);
            int firstAbove = found >= 0 ? found + 1 : ~found;
            return members[Math.Min(members.Length - 1, firstAbove)].Term;
        };
    }

    /// <summary>It is of a usual length, and written in kanji.</summary>
    private static bool IsOrdinaryName(Entry entry) =>
        entry.Term.Kana.Length is >= 2 and <= 6 && entry.Lemma[0] >= '一';

    private static Entry ToEntry(string[] fields)
    {
        int cost = Math.Max(LeastCost, int.Parse(fields[3]));
        return new Entry(Term.Of(fields[0], fields[4..]), Lemma: fields[10], Weight: Math.Exp(-cost / CostPerNat));
    }

    /// <summary>The headword, and its reading too if it is usually written in kana.</summary>
    private static string[] EdictSpellings(string line)
    {
        string[] fields = line.Split(' ');
        bool isUsuallyKana = line.Contains("(uk)", StringComparison.Ordinal);
        return isUsuallyKana ? [fields[0], fields[1].Trim('[', ']')] : [fields[0]];
    }

    /// <param name="Weight">It rises with the word's frequency.</param>
    public readonly record struct Entry(Term Term, string Lemma, double Weight);
}
