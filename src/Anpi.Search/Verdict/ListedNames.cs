using Anpi.Archive;
using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>
/// The listed names, searched by sound. A list says who exists and how they are pronounced, never who was broadcast. So it
/// helps in two ways only: it can tell what a spoken question said, and it can show that a message is about someone else.
/// </summary>
public sealed class ListedNames
{
    // Half a name must never be completed from a list.
    private const int Candidates = 6,
        MaxUnsaid = 3;
    private const double CostPerNat = 4;

    // Lists grow chance matches as archives do; this many names count as an hour.
    private const double NamesPerHour = 1000;

    private readonly string[] _names;
    private readonly Transcript _phones = new();

    public ListedNames(IEnumerable<string> readings)
    {
        _names = [.. readings.Select(reading => reading.Replace(" ", "", StringComparison.Ordinal)).DistinctBy(Sound)];
        foreach ((int id, string name) in _names.Index())
        {
            _phones.Add(id, PhoneSlot.BestPhones(Kana.Pronounce(name)));
        }
    }

    public int Count => _names.Length;

    /// <summary>The listed name that a spoken question is nearest to, with what tells whether it is the one that was said.</summary>
    public (Reading Name, double[] Evidence)? Nearest(
        Question question,
        PosteriorMatcher[] matchers,
        PaperMethods? methods = null
    )
    {
        if (
            matchers.Length == 0
            || Near(matchers)
                .Select(name => Match.Best(AsMessage(name), matchers))
                .OfType<Match>()
                .OrderByDescending(match => match.Score)
                .ToArray()
                is not [Match best, .. var others]
        )
        {
            return null;
        }

        int unsaid = best.Message.Slots.Count(slot => slot.IsLikely) - best.Heard.Count(slot => slot.IsLikely);
        return unsaid > MaxUnsaid
            ? null
            : (
                new Reading(best.Message.Source, best.Message.Slots),
                [
                    .. Evidence.Of(question, best, best.Score, Count / NamesPerHour, methods ?? PaperMethods.All),
                    Math.Max(0, unsaid),
                    Math.Min(10, best.Score - (others.FirstOrDefault()?.Score ?? -99)) / 5,
                ]
            );
    }

    /// <summary>The odds that a matched stretch is some other listed name rather than the typed one.</summary>
    public double RivalOdds(Match match, Judge judge)
    {
        // A name's length of sound around the match, so that a longer rival fits too.
        PhoneSlot[] around = match.Message.Slots[
            Math.Max(0, match.Alignment.First - 2)..Math.Min(match.Message.Slots.Length, match.Alignment.Last + 4)
        ];
        string asked = Sound(match.Matcher.Reading.Kana);
        return Near(judge.Matchers(Question.Heard(match.Heard)))
            .Where(name => Sound(name) != asked)
            .Select(name =>
                judge
                    .Matchers(new Question([new Reading(name, Kana.Pronounce(name))], Spoken: false))[0]
                    .Align(around)
                    ?.Score
                ?? -99
            )
            .Sum(score => Math.Exp(score - match.Alignment.Score));
    }

    /// <summary>Spellings that differ only in vowel length are one name.</summary>
    private static string Sound(string kana) => Convert.ToHexString(PhoneSlot.BestPhones(Kana.Pronounce(kana)));

    private static Message AsMessage(string name) => new(0, 0, RecordingKind.Import, name, 0, 0, Kana.Pronounce(name));

    private IEnumerable<string> Near(PosteriorMatcher[] matchers)
    {
        var shortlist = new Shortlist(Candidates, Keyword.Never - 1, Keyword.Never);
        Array.ForEach(matchers, matcher => new KeywordSearch(matcher.ToKeyword(CostPerNat), shortlist).Scan(_phones));
        return shortlist.Best().Select(candidate => _names[candidate.Id]);
    }
}
