using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>
/// The listed names, searched by sound. A list says who exists and how they are pronounced, never who was broadcast. So it
/// helps in two ways only: it can tell what a spoken question said, and it can show that a message is about someone else.
/// </summary>
public sealed class ListedNames
{
    private const int Candidates = 6;
    private const double CostPerNat = 4;

    // A short list is a small part of the town, and makes each of its names no likelier than one of this length would.
    private const int LeastSize = 300;

    // Against a match's best phones, any error costs the same.
    private const int ErrorCost = 8;
    private const int MaxPhones = 30;

    private readonly string[] _names;
    private readonly HashSet<string> _sounds = [];
    private readonly Transcript _phones = new();

    public ListedNames(IEnumerable<string> readings)
    {
        _names = [.. readings.Select(reading => reading.Replace(" ", "", StringComparison.Ordinal)).Distinct()];
        foreach ((int id, string name) in _names.Index())
        {
            PhoneSlot[] slots = Kana.Pronounce(name);
            _phones.Add(id, PhoneSlot.BestPhones(slots));
            _sounds.Add(Pronunciation.Of(slots)[0].Way.Sound);
        }
    }

    public static ListedNames None { get; } = new([]);

    public int Count => _names.Length;

    /// <summary>How many people each listed one shares the list's weight with.</summary>
    internal int Size => Math.Max(LeastSize, Count);

    /// <param name="sound">A <see cref="Pronunciation.Sound"/>.</param>
    internal bool Holds(string sound) => _sounds.Contains(sound);

    /// <summary>The names that are nearest to a spoken question.</summary>
    internal IEnumerable<Pronunciation> Near(PosteriorMatcher[] matchers) =>
        Near(matchers.Select(matcher => matcher.ToKeyword(CostPerNat)));

    /// <summary>The names that are nearest to a stretch of a message.</summary>
    internal IEnumerable<Pronunciation> Near(PhoneSlot[] heard)
    {
        byte[] phones = [.. PhoneSlot.BestPhones(heard).Take(MaxPhones)];
        Keyword Edits() =>
            new(
                phones.Length,
                (at, phone) =>
                    phone == phones[at] ? 0
                    : phone < Phones.Count ? ErrorCost
                    : Keyword.Never,
                _ => ErrorCost,
                ErrorCost
            );
        return phones.Length == 0 || Count == 0 ? [] : Near([Edits()]);
    }

    private IEnumerable<Pronunciation> Near(IEnumerable<Keyword> keywords)
    {
        if (Count == 0)
        {
            return [];
        }

        var shortlist = new Shortlist(Candidates, Keyword.Never - 1, Keyword.Never);
        foreach (Keyword keyword in keywords)
        {
            new KeywordSearch(keyword, shortlist).Scan(_phones);
        }

        return shortlist.Best().Select(candidate => Pronunciation.Of(Kana.Pronounce(_names[candidate.Id]))[0].Way);
    }
}
