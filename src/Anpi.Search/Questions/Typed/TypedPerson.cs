using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>One person of a typed request, with the other names and the reading that brackets give them.</summary>
internal sealed class TypedPerson
{
    // A reading this long that fits neither half is taken for the whole name's.
    private const int LongReading = 6;

    private readonly NameKnowledge _knowledge;
    private readonly NameParts _parts;
    private readonly Phrases _phrases;
    private readonly string _written;
    private readonly List<string> _otherNames = [];
    private readonly List<string> _guessedNames = [];
    private string? _surnameReading;
    private string? _givenNameReading;
    private string? _wholeReading;

    public TypedPerson(string written, NameKnowledge knowledge)
    {
        _written = written;
        _knowledge = knowledge;
        _parts = new NameParts(knowledge);
        _phrases = new Phrases(_parts);
    }

    /// <summary>The name with the readings in brackets put in.</summary>
    public string Name
    {
        get
        {
            bool hasHalfReading = (_surnameReading ?? _givenNameReading) is not null;
            return _wholeReading ?? (hasHalfReading ? $"{_surnameReading ?? Surname} {GivenNameAsRead}" : _written);
        }
    }

    public List<string> Places { get; } = [];

    private string Bare => _phrases.Bare(_written);

    private string Surname => _parts.Split(Bare)?.Surname ?? Bare;

    private string GivenName => _parts.Split(Bare)?.GivenName ?? "";

    private string GivenNameAsRead => _givenNameReading ?? GivenName;

    /// <summary>The bracket stands just after this person's name or surname.</summary>
    public bool Precedes(Aside aside) => Follows(aside, Surname) || Follows(aside, GivenName);

    public void Add(Aside aside)
    {
        string text = aside.Text;
        bool isWithinName = GivenName != "" && Follows(aside, Surname) && !Follows(aside, GivenName);
        bool isKana = TypedText.IsKana(text);
        if (aside.IsFormerName)
        {
            _otherNames.Add(text);
        }
        else if (_phrases.IsSurelyPlace(text))
        {
            Places.Add(text);
        }
        else if (isWithinName && isKana && !TypedText.IsKana(Surname))
        {
            _surnameReading = text;
        }
        else if (isWithinName)
        {
            _otherNames.Add(text);
        }
        else if (isKana && !TypedText.IsKana(_written))
        {
            AddReading(text);
        }
        else
        {
            AddUnlabelled(text);
        }
    }

    /// <summary>The likeliest first, taking turns between the person's names.</summary>
    public Reading[] Readings()
    {
        IEnumerable<Reading[]> sure = _otherNames
            .Select(InFull)
            .Prepend(Name)
            .Select(name => TypedName.Read(name, _knowledge));

        // An announcer who has only the kanji may read them in another way than the brackets say.
        IEnumerable<Reading[]> guessed = _guessedNames
            .Select(InFull)
            .Concat(Name == _written ? [] : [_written])
            .Select(Guesses);
        return TypedQuestion.InTurns([.. sure, .. guessed]);
    }

    private bool Follows(Aside aside, string half) =>
        half != "" && _phrases.Bare(aside.Before).EndsWith(TypedText.WithoutSpaces(half), StringComparison.Ordinal);

    private string InFull(string otherName) =>
        _parts.IsFullName(otherName) ? otherName : $"{otherName} {GivenNameAsRead}";

    private Reading[] Guesses(string name)
    {
        try
        {
            return [.. TypedName.Read(name, _knowledge).Select(reading => reading.AsSecondGuess())];
        }
        catch (BadInputException)
        {
            // Brackets often give the reading just because the kanji are too rare to be read.
            return [];
        }
    }

    /// <summary>Kana after a name may be the reading of all of it, or of one half.</summary>
    private void AddReading(string text)
    {
        if (GivenName == "" || text.Contains(' '))
        {
            _wholeReading = text;
            return;
        }

        string kana = Kana.Katakana(text);
        string[] surnames = _parts.ReadingsOf(Surname);
        string[] givenNames = _parts.ReadingsOf(GivenName);
        bool LeavesHalf(string half) => half.Length > 1 && kana.Length > half.Length + 1;
        bool holdsBoth =
            surnames.Any(half => LeavesHalf(half) && kana.StartsWith(half, StringComparison.Ordinal))
            || givenNames.Any(half => LeavesHalf(half) && kana.EndsWith(half, StringComparison.Ordinal));
        if (givenNames.Contains(kana))
        {
            _givenNameReading = text;
        }
        else if (surnames.Contains(kana))
        {
            _surnameReading = text;
        }
        else if (holdsBoth || _parts.IsFullName(text))
        {
            _wholeReading = text;
        }
        else if (!_parts.IsRatherGivenName(text) && _phrases.MayBePlace(text))
        {
            AddUnlabelled(text);
        }
        else if (kana.Length >= LongReading)
        {
            _wholeReading = text;
        }
        else
        {
            _givenNameReading = text;
        }
    }

    /// <summary>A bare word after a name may be a town or a former surname, so it is tried as both.</summary>
    private void AddUnlabelled(string text)
    {
        if (_parts.IsFullName(text))
        {
            bool isSpellingOfKana = TypedText.IsKana(_written) && TypedText.HasKanji(text);
            (isSpellingOfKana ? _guessedNames : _otherNames).Add(text);
            return;
        }

        if (_phrases.MayBePlace(text))
        {
            Places.Add(text);
        }

        if (GivenName != "" && _parts.IsSurname(text))
        {
            _guessedNames.Add(text);
        }
    }
}
