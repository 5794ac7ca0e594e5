using Anpi.Archive;
using Anpi.Manuscripts;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>The manuscripts as recognition and search use them, made anew when the shelf changes. Any number of threads may share one.</summary>
public sealed class LatestText(DataFolder data)
{
    private static readonly Term San = new("さん", "サン", Term.Title);

    private readonly ManuscriptShelf _shelf = new(data.Manuscripts);
    private readonly Lock _lock = new();
    private Edition? _edition;

    public ListedNames ListedNames => Current.ListedNames.Value;

    /// <summary>Null when there is no manuscript.</summary>
    public Adaptation? Adaptation => Current.Adaptation.Value;

    private Edition Current
    {
        get
        {
            lock (_lock)
            {
                if (_shelf.Stamp is var stamp && stamp != _edition?.Stamp)
                {
                    Manuscript[] all = _shelf.All();
                    _edition = new Edition(
                        stamp,
                        new(() =>
                            new ListedNames(
                                all.SelectMany(manuscript => manuscript.People).SelectMany(person => person.Readings)
                            )
                        ),
                        new(() => all.Length == 0 ? null : new Adaptation(WordModel.Default, all.SelectMany(Sentences)))
                    );
                }

                return _edition;
            }
        }
    }

    private static IEnumerable<Term[]> Sentences(Manuscript manuscript) =>
        manuscript
            .Lines.SelectMany(Term.Sentences)
            .Concat(
                manuscript
                    .People.SelectMany(person => person.Readings)
                    .Select(reading => (Term[])[.. Parts(reading), San])
            );

    /// <summary>A reading with no space is split after the longest surname that the model knows, if a given name's length is left.</summary>
    private static IEnumerable<Term> Parts(string reading)
    {
        int cut = reading.Contains(' ')
            ? 0
            : Enumerable
                .Range(2, Math.Max(0, reading.Length - 3))
                .LastOrDefault(at =>
                    !"ャュョッンー".Contains(reading[at])
                    && WordModel.Default.Find(Term.Name(reading[..at], Term.Surname)) is not null
                );
        return (cut > 0 ? reading.Insert(cut, " ") : reading)
            .Split(' ')
            .Select((part, n) => Term.Name(part, n == 0 ? Term.Surname : Term.GivenName));
    }

    private sealed record Edition(string Stamp, Lazy<ListedNames> ListedNames, Lazy<Adaptation?> Adaptation);
}
