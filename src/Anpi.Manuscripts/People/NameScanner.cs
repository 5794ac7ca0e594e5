namespace Anpi.Manuscripts;

/// <summary>Finds the names among the words of one cell or one line.</summary>
internal sealed class NameScanner
{
    private const int MaxWords = 7;

    private readonly List<Token> _words;
    private readonly bool _isVouched;
    private readonly List<NameCandidate> _names = [];

    private NameScanner(string text, bool isVouched)
    {
        _words = Token.In(text);
        _isVouched = isVouched;
    }

    /// <param name="isVouched">A header or a label says that a name stands here, so an unknown one is taken whole.</param>
    public static List<NameCandidate> Scan(string text, bool isVouched)
    {
        var scanner = new NameScanner(text, isVouched);
        int at = 0;
        while (at < scanner._words.Count && !Label.Of(scanner._words[at].Text).IsBystander)
        {
            at += scanner.TakeFrom(at);
        }

        return scanner.WithoutRemarks(scanner.WithReadings());
    }

    /// <returns>The number of words used.</returns>
    private int TakeFrom(int at)
    {
        Token word = _words[at];
        if (Vocabulary.IsDitto(word.Text))
        {
            return TakeAfterDitto(at);
        }

        if (Vocabulary.IsAttribute(word.Text) || Label.Of(word.Text).IsExplicit)
        {
            return 1;
        }

        Stretch best = Letters.HasKanji(word.Text) ? BestWithKanji(at) : BestSpelt(at);
        NameCandidate name = best.Name;
        bool followsSeparator = word.Before is Gap.Separator or Gap.Dot;
        bool followsPerson = _names.Exists(earlier => earlier.Given != "");
        bool isRelative = followsSeparator || word.Before == Gap.Line || !name.IsKana;
        if (followsPerson && isRelative && name.Given == "" && Vocabulary.IsGivenName(name.Written))
        {
            bool isMoreLikelySurname = !followsSeparator && Vocabulary.IsSurname(name.Written);
            name = isMoreLikelySurname ? name : name.AsGivenName();
        }

        if (name.Likeness != Likeness.None)
        {
            _names.Add(WithRuby(name, at, best) with { FollowsSeparator = followsSeparator });
        }

        return best.Count;
    }

    private int TakeAfterDitto(int at)
    {
        string[] rest = [.. Run(at + 1).Select(word => word.Text)];
        if (rest.Length == 0 || _words[at + 1].Before != Gap.Space || Vocabulary.IsAttribute(rest[0]))
        {
            return 1;
        }

        int count = Math.Max(1, rest.TakeWhile(Letters.IsSingle).Count());
        string given = string.Concat(rest[..count]);
        bool isWholeName = rest.Length > count && NameShape.Of(rest[..2]).Likeness == Likeness.Full;
        bool isGiven = Vocabulary.IsGivenName(given) || (_isVouched && given.Length <= 3);
        if (isWholeName || !isGiven)
        {
            return 1;
        }

        var name = new NameCandidate(given, "", given, Likeness.Half);
        _names.Add(WithRuby(name, at + 1, new Stretch(name, count, 0)));
        return 1 + count;
    }

    /// <summary>The word at a place, and those that follow it with only spaces between.</summary>
    private IEnumerable<Token> Run(int at) =>
        _words.Skip(at).TakeWhile((word, n) => n == 0 || word.Before == Gap.Space).Take(MaxWords);

    private Stretch BestWithKanji(int at)
    {
        string[] run = [.. Run(at).Select(word => word.Text)];
        List<Stretch> options = [.. Enumerable.Range(1, run.Length).SelectMany(count => Cuts(run[..count]))];
        if (run.Length == 1 && at + 1 < _words.Count && _words[at + 1].Before != Gap.Wall)
        {
            NameCandidate across = NameShape.Of(run[0], _words[at + 1].Text);
            if (across.Likeness == Likeness.Full && options[0].Name.Likeness != Likeness.Full)
            {
                return new Stretch(across, 2, 1);
            }
        }

        bool EndsWithinSpreadName(Stretch option) =>
            option.Count < run.Length
            && Letters.IsSingle(run[option.Count - 1])
            && Letters.IsSingle(run[option.Count])
            && !Vocabulary.IsAttribute(run[option.Count]);
        Stretch[] possible =
        [
            .. options.Where(option =>
                option.Name.Likeness != Likeness.None && !(_isVouched && EndsWithinSpreadName(option))
            ),
        ];
        if (possible.Length == 0)
        {
            return options[0];
        }

        bool prefersLongest = _isVouched && !possible.Any(option => Rank(option) == Likeness.Full);
        return prefersLongest
            ? possible.MaxBy(option => (option.Count, Rank(option)))!
            : possible.MaxBy(option => (Rank(option), option.Count))!;
    }

    /// <summary>Three kanji that split into two known names may as well be one rare surname.</summary>
    private static Likeness Rank(Stretch option) =>
        option is { Count: 1, Name: { Likeness: Likeness.Full, Written.Length: <= 3 } }
            ? Likeness.Half
            : option.Name.Likeness;

    /// <summary>Each half is one word, or letters that were spread out to fill a cell.</summary>
    private IEnumerable<Stretch> Cuts(string[] words)
    {
        bool isSpreadHalf =
            words.Length == 2 && words.All(Letters.IsSingle) && !Vocabulary.IsSurname(words[0]) && _isVouched;
        if (words.Length == 1 || (isSpreadHalf && Vocabulary.IsGivenName(string.Concat(words))))
        {
            yield return new Stretch(NameShape.Of([string.Concat(words)]), words.Length, 0);
            yield break;
        }

        static bool IsHalf(string[] half) => half.Length == 1 || half.All(Letters.IsSingle);
        foreach (int cut in Enumerable.Range(1, words.Length - 1).OrderBy(cut => Math.Abs(cut - 2)))
        {
            // In a line, a 男 after a given name is the sex, unless the surname is spread out too.
            bool endsWithSex = !_isVouched && cut == 1 && words[^1] is "男" or "女";
            if (IsHalf(words[..cut]) && IsHalf(words[cut..]) && !endsWithSex)
            {
                NameCandidate name = NameShape.Of(string.Concat(words[..cut]), string.Concat(words[cut..]));
                yield return new Stretch(name, words.Length, cut);
            }
        }
    }

    private Stretch BestSpelt(int at)
    {
        bool isKana = Letters.IsKana(_words[at].Text);
        bool Continues(Token word) =>
            word.Before <= Gap.Dot
            && (isKana ? Letters.IsKana(word.Text) : Letters.IsLatin(word.Text))
            && !Vocabulary.IsAttribute(word.Text)
            && !Label.Of(word.Text).IsExplicit;
        string[] run = [.. _words.Skip(at).TakeWhile((word, n) => n == 0 || Continues(word)).Select(word => word.Text)];
        if (run.Length == 1 && isKana && Run(at).ElementAtOrDefault(1) is { } next)
        {
            NameCandidate mixed = NameShape.Of(run[0], next.Text);
            if (
                mixed.Likeness != Likeness.None
                && Vocabulary.IsGivenName(next.Text)
                && !Vocabulary.IsSurname(next.Text)
            )
            {
                return new Stretch(mixed, 2, 1);
            }
        }

        bool IsFull(Range range) => NameShape.Of(run[range]).Likeness == Likeness.Full;
        int count = run.Length;
        if (run.Length > 1 && IsFull(..1) && IsFull(1..2))
        {
            count = 1;
        }
        else if (run.Length > 2 && IsFull(..2) && (!_isVouched || (run.Length > 3 && IsFull(2..4))))
        {
            count = 2;
        }

        return new Stretch(NameShape.Of(run[..count]), count, 0);
    }

    private NameCandidate WithRuby(NameCandidate name, int at, Stretch stretch)
    {
        List<Token> words = _words.GetRange(at, stretch.Count);
        if (name.IsKana || words.TrueForAll(word => word.Ruby == ""))
        {
            return name;
        }

        static string? KanaOf(List<Token> half) =>
            half.TrueForAll(word => word.Ruby != "")
                ? Phonetics.Kana.Katakana(string.Concat(half.Select(word => word.Ruby)))
                : null;
        if (stretch.Cut > 0 && KanaOf(words[..stretch.Cut]) is { } surname)
        {
            name = name with { SurnameKana = surname };
        }

        return Furigana.Fit(name, KanaOf(words[stretch.Cut..]) ?? words[^1].Ruby, isCertain: false);
    }

    /// <summary>Kana beside a name, in the same cell or line, are its reading.</summary>
    private List<NameCandidate> WithReadings()
    {
        if (_names is [var first, var second] && first.IsKana != second.IsKana && !second.FollowsSeparator)
        {
            (NameCandidate name, NameCandidate kana) = first.IsKana ? (second, first) : (first, second);
            NameCandidate read = name.HasReading ? name : Furigana.Fit(name, kana.Written, isCertain: false);
            if (read != name)
            {
                return [read];
            }
        }

        return Furigana.Attach(_names);
    }

    /// <summary>Beside a name, a word that only might be one is a remark, unless it is an item of a list.</summary>
    private List<NameCandidate> WithoutRemarks(List<NameCandidate> names)
    {
        if (names.Count < 2)
        {
            return names;
        }

        bool Stays(NameCandidate name) =>
            name.Likeness == Likeness.Full
            || name.HasReading
            || name.Surname == ""
            || (name.Likeness == Likeness.Half && (name.IsSpaced || name.FollowsSeparator || name == names[0]))
            || (name.IsSpaced && name.FollowsSeparator)
            || (_isVouched && name.FollowsSeparator && name.Written.Length > 2 && !name.IsKana);
        List<NameCandidate> kept = names.FindAll(Stays);
        bool firstIsName = _isVouched && names[0].IsSpaced && !names[0].IsKana && !Stays(names[0]);
        return kept.Count == 0 || firstIsName ? [names[0], .. kept] : kept;
    }

    /// <param name="Count">The words that it takes.</param>
    /// <param name="Cut">How many of them are the surname; 0 when that is not told by the words.</param>
    private sealed record Stretch(NameCandidate Name, int Count, int Cut);
}
