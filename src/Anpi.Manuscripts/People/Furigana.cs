using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Decides which kana are the reading of which name.</summary>
internal static class Furigana
{
    public const int BothHalves = 2;

    private const int Reach = 4;
    private const string LookAlikes = "一二力口夕工卜八";
    private const string MeantKana = "ーニカロタエトハ";

    /// <returns>The katakana of a cell that holds only kana, or null.</returns>
    public static string? In(string text)
    {
        if (text.Any(Kana.IsKana) && text.Count(letter => LookAlikes.Contains(letter)) == 1)
        {
            text = string.Concat(
                text.Select(letter => LookAlikes.Contains(letter) ? MeantKana[LookAlikes.IndexOf(letter)] : letter)
            );
        }

        string[] words =
        [
            .. Token
                .In(text.Replace('(', ' ').Replace(')', ' '))
                .Select(word => word.Text)
                .Where(word => !Vocabulary.IsDitto(word) && !Vocabulary.IsWithheld(word)),
        ];
        string kana = string.Join(words.All(Letters.IsSingle) ? "" : " ", words);
        return Letters.IsKana(kana) ? Kana.Katakana(kana) : null;
    }

    /// <summary>How many of the name's two halves the dictionary reads as the kana do.</summary>
    public static int Agreement(NameCandidate name, string kana)
    {
        string sound = Kana.Katakana(Letters.Unspaced(kana));
        bool Begins(string reading) => sound.StartsWith(reading, StringComparison.Ordinal);
        bool Ends(string reading) => sound.EndsWith(reading, StringComparison.Ordinal);
        int surname = name.Surname != "" && Vocabulary.SurnameReadings(name.Surname).Any(Begins) ? 1 : 0;
        int given = name.Given != "" && Vocabulary.GivenNameReadings(name.Given).Any(Ends) ? 1 : 0;
        return surname + given;
    }

    /// <summary>Takes kana as the reading of the whole name or of one half.</summary>
    /// <param name="isCertain">A label says that they are a reading. Otherwise they may be a remark, which changes nothing.</param>
    public static NameCandidate Fit(NameCandidate name, string kana, bool isCertain)
    {
        kana = Kana.Katakana(kana);
        if (kana == "" || (!isCertain && Vocabulary.IsAttribute(kana)))
        {
            return name;
        }

        bool isOneWord = !kana.Contains(' ');
        if (isOneWord && name.Given != "")
        {
            if (
                name.Surname == ""
                || name.SurnameKana is not null
                || Vocabulary.GivenNameReadings(name.Given).Contains(kana)
            )
            {
                return name with { GivenKana = kana };
            }

            if (Vocabulary.SurnameReadings(name.Surname).Contains(kana))
            {
                return name with { SurnameKana = kana };
            }
        }

        if (isCertain || !isOneWord || Agreement(name, kana) > 0 || NameSound.IsFullName(kana))
        {
            return name with { Furigana = kana };
        }

        return name.Given != "" && Vocabulary.IsGivenName(kana) ? name with { GivenKana = kana } : name;
    }

    /// <summary>In a run of names, gives each the kana above or below it, where those are readings and not people.</summary>
    public static List<NameCandidate> Attach(List<NameCandidate> names)
    {
        int[] unread = [.. Enumerable.Range(0, names.Count).Where(at => !names[at].IsKana && !names[at].HasReading)];
        if (unread.Length == 0 || !names.Exists(name => name.IsKana))
        {
            return names;
        }

        NameCandidate?[] left = [.. names];
        bool IsKanaAt(int at) => at >= 0 && at < left.Length && left[at] is { IsKana: true };
        int AgreementOf(int name, int kana) => IsKanaAt(kana) ? Agreement(names[name], names[kana].Written) : 0;

        int above = unread.Sum(at => AgreementOf(at, at - 1));
        int below = unread.Sum(at => AgreementOf(at, at + 1));
        int step = above > below || (above == below && names[0].IsKana) ? -1 : 1;
        bool isRegular = Math.Max(above, below) >= 0.75 * unread.Length;
        foreach (int at in unread)
        {
            int[] nearby = [at + step, .. Enumerable.Range(at - Reach, 2 * Reach + 1)];
            int partner = nearby.FirstOrDefault(other => AgreementOf(at, other) == BothHalves, at + step);
            if (!IsKanaAt(partner))
            {
                continue;
            }

            NameCandidate kana = names[partner];
            bool isUsualPlace = isRegular && !(kana.FollowsSeparator && kana.Row is null);
            if (isUsualPlace || kana.IsReading || AgreementOf(at, partner) == BothHalves)
            {
                NameCandidate read = Fit(names[at], kana.Written, kana.IsReading);
                left[at] = read;
                left[partner] = read.HasReading ? null : kana;
            }
        }

        return [.. left.OfType<NameCandidate>()];
    }
}
