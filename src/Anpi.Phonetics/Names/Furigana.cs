namespace Anpi.Phonetics;

/// <summary>How lists say that their people's names are read. It is indexed when first asked, and any thread may ask.</summary>
/// <param name="people">Each with a space between the surname and the given name where that is known.</param>
public sealed class Furigana(IEnumerable<(string Written, string Reading)> people)
{
    private readonly Lazy<ILookup<(string Written, NameRole Role), string>> _readings = new(() =>
        people.SelectMany(Entries).Distinct().ToLookup(entry => (entry.Written, entry.Role), entry => entry.Kana)
    );

    public static Furigana None { get; } = new([]);

    /// <summary>Spaces and old forms of kanji make no difference.</summary>
    internal IEnumerable<string> OfName(string written) => OfHalf(written, NameRole.EitherName);

    internal IEnumerable<string> OfHalf(string written, NameRole role) => _readings.Value[(Key(written), role)];

    private static string Key(string written) =>
        KanjiVariants.ToUsual(TypedText.WithoutSpaces(TypedText.Visible(written)));

    private static IEnumerable<(string Written, NameRole Role, string Kana)> Entries(
        (string Written, string Reading) person
    )
    {
        string reading = Kana.Katakana(person.Reading);
        if (!TypedText.IsKana(reading))
        {
            yield break;
        }

        yield return (Key(person.Written), NameRole.EitherName, TypedText.WithoutSpaces(reading));
        if (
            TypedText.Words(person.Written) is [var surname, var givenName]
            && TypedText.Words(reading) is [var surnameKana, var givenNameKana]
        )
        {
            yield return (Key(surname), NameRole.Surname, surnameKana);
            yield return (Key(givenName), NameRole.GivenName, givenNameKana);
        }
    }
}
