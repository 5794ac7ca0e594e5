using Anpi.Archive;
using Anpi.Manuscripts;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>The manuscripts as recognition and search use them, made anew when the shelf changes. Any number of threads may share one.</summary>
public sealed class LatestText(DataFolder data)
{
    // No name begins with one of these.
    private const string NeverInitial = "ャュョッンー";

    private static readonly Term San = new("さん", "サン", Term.Title);

    private readonly ManuscriptShelf _shelf = new(data.Manuscripts);
    private readonly Lock _lock = new();
    private Edition? _edition;

    public ListedNames ListedNames => Current.ListedNames.Value;

    /// <summary>It is the same object until the shelf changes.</summary>
    public Furigana Furigana => Current.Furigana;

    /// <summary>Null when there is no manuscript.</summary>
    public Adaptation? Adaptation => Current.Adaptation.Value;

    private Edition Current
    {
        get
        {
            lock (_lock)
            {
                string stamp = _shelf.Stamp;
                if (stamp != _edition?.Stamp)
                {
                    Manuscript[] all = _shelf.All();
                    _edition = new Edition(
                        stamp,
                        new(() => NamesIn(all)),
                        new(() => AdaptationTo(all)),
                        FuriganaIn(all)
                    );
                }

                return _edition;
            }
        }
    }

    private static ListedNames NamesIn(Manuscript[] all) => new(all.SelectMany(Readings));

    private static Furigana FuriganaIn(Manuscript[] all) =>
        new(
            from manuscript in all
            from person in manuscript.People
            where person.Furigana
            from reading in person.Readings
            select (person.Written, reading)
        );

    private static Adaptation? AdaptationTo(Manuscript[] all) =>
        all.Length == 0 ? null : new Adaptation(WordModel.Default, all.SelectMany(Sentences));

    private static IEnumerable<string> Readings(Manuscript manuscript) =>
        manuscript.People.SelectMany(person => person.Readings);

    private static IEnumerable<Term[]> Sentences(Manuscript manuscript) =>
        manuscript.Lines.SelectMany(Term.Sentences).Concat(Readings(manuscript).Select(AsAddressed));

    /// <summary>A name as it is read out: the surname, the given name and さん.</summary>
    private static Term[] AsAddressed(string reading)
    {
        string[] parts = WithSpace(reading).Split(' ');
        return [.. parts.Select((part, n) => Term.Name(part, n == 0 ? Term.Surname : Term.GivenName)), San];
    }

    /// <summary>A reading with no space is split after the longest surname that the model knows, if a given name's length is left.</summary>
    private static string WithSpace(string reading)
    {
        const int ShortestPart = 2;
        if (reading.Contains(' '))
        {
            return reading;
        }

        for (int cut = reading.Length - ShortestPart; cut >= ShortestPart; cut--)
        {
            if (!NeverInitial.Contains(reading[cut]) && IsKnownSurname(reading[..cut]))
            {
                return reading.Insert(cut, " ");
            }
        }

        return reading;
    }

    private static bool IsKnownSurname(string kana) =>
        WordModel.Default.Find(Term.Name(kana, Term.Surname)) is not null;

    private sealed record Edition(
        string Stamp,
        Lazy<ListedNames> ListedNames,
        Lazy<Adaptation?> Adaptation,
        Furigana Furigana
    );
}
