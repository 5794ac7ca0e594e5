namespace Anpi.Manuscripts;

internal enum Likeness
{
    None,

    /// <summary>Nothing speaks for it or against it.</summary>
    Possible,

    /// <summary>One half is a known name, and the other could be one.</summary>
    Half,

    /// <summary>A known surname with a known given name.</summary>
    Full,
}

/// <summary>Words that may be a person's name, with what the file says of their sound.</summary>
/// <param name="Surname">Empty when it is that of the person before. The whole name when it cannot be split.</param>
internal sealed record NameCandidate(string Written, string Surname, string Given, Likeness Likeness)
{
    /// <summary>The whole name's reading, in katakana.</summary>
    public string? Furigana { get; init; }

    public string? SurnameKana { get; init; }

    public string? GivenKana { get; init; }

    /// <summary>What was typed to get the kanji. A typist may have used another reading to get them sooner.</summary>
    public string? TypedAs { get; init; }

    /// <summary>A label such as 氏名, or a sentence around it, says that it is a person.</summary>
    public bool IsVouched { get; init; }

    /// <summary>It stood after a label such as ふりがな.</summary>
    public bool IsReading { get; init; }

    /// <summary>It stood after a mark that parts the items of a list.</summary>
    public bool FollowsSeparator { get; init; }

    public Row? Row { get; init; }

    public bool IsKana => Letters.IsKana(Written);

    public bool HasReading => (Furigana ?? SurnameKana ?? GivenKana) is not null;

    public bool IsSpaced => Written.Contains(' ');

    public NameCandidate AsGivenName() =>
        this with
        {
            Surname = "",
            Given = Letters.Unspaced(Written),
            Likeness = Likeness.Half,
        };
}
