using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Training;

/// <summary>The dictionary's source file.</summary>
internal static class NaistJdic
{
    // Its costs are not probabilities, but about this many make a factor of e.
    private const double CostPerNat = 1000;

    /// <summary>Each word that has a sound, with a weight that rises with its frequency.</summary>
    public static (Term Term, string Lemma, double Weight)[] Entries =>
        field ??= [
            .. File.ReadLines("/usr/share/mecab/dic/naist-jdic-eucjp/naist-jdic.csv", TextFile.EucJp)
                .Select(line => line.Split(','))
                .Where(fields => fields.Length > 12 && fields[4] != "記号")
                .Select(fields =>
                    (
                        Term: Term.Of(fields[0], fields[4..]),
                        fields[10],
                        Math.Exp(-Math.Max(2500, int.Parse(fields[3])) / CostPerNat)
                    )
                )
                .Where(entry => entry.Term.Kana != ""),
        ];

    /// <summary>The words that EDICT marks as common, which NAIST-jdic does not tell.</summary>
    public static HashSet<string> Common() =>
        [
            .. File.ReadLines("/usr/share/edict/edict", TextFile.EucJp)
                .Where(line => line.Contains("/(P)/", StringComparison.Ordinal))
                .SelectMany(line =>
                    line.Split(' ') is var fields && line.Contains("(uk)", StringComparison.Ordinal)
                        ? [fields[0], fields[1].Trim('[', ']')]
                        : fields[..1]
                ),
        ];

    /// <summary>Draws words of a class by their weights.</summary>
    public static Func<Random, Term> Drawing(string wordClass)
    {
        double total = 0;
        (Term Term, string, double Weight)[] members =
        [
            .. Entries.Where(entry =>
                entry.Term.Class == wordClass && entry.Term.Kana.Length is >= 2 and <= 6 && entry.Lemma[0] >= '一'
            ),
        ];
        double[] sums = [.. members.Select(member => total += member.Weight)];
        return random =>
            members[
                Math.Min(members.Length - 1, Math.Abs(Array.BinarySearch(sums, random.NextDouble() * total) + 1))
            ].Term;
    }
}
