namespace Anpi.Phonetics;

/// <summary>The shares of people who have a sound as their surname, as their given name, and as both together.</summary>
public readonly record struct Commonness(double AsSurname, double AsGivenName, double AsFullName)
{
    /// <summary>The rarest names of the name model's lists have about this share.</summary>
    public const double LeastKnown = 2e-6;

    private const double LeastFullName = 1e-10;

    public double AsHalf => AsSurname + AsGivenName;

    public double AsAnyName => AsHalf + AsFullName;

    public bool IsFullName => AsFullName >= LeastFullName && AsFullName > AsHalf;

    internal double As(NameRole role) => role == NameRole.Surname ? AsSurname : AsGivenName;
}

/// <summary>What is known about names besides the dictionaries: how common each sound is, and how the lists read their people.</summary>
public sealed record NameKnowledge(Func<PhoneSlot[], Commonness> Prior, Furigana Furigana)
{
    /// <summary>Every sound is as common as any other, and there is no list.</summary>
    public static NameKnowledge None { get; } = new(_ => new Commonness(1e-4, 1e-4, 0), Furigana.None);

    /// <inheritdoc cref="Kana.Pronounce"/>
    public Commonness Of(string katakana, bool marksLength = true) => Prior(Kana.Pronounce(katakana, marksLength));
}
