using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A request's place and time bring the hits that fit them forward. They drop none, and change no confidence.</summary>
internal static class PlaceAndTime
{
    // A town is named within this many slots before its person, and earns at least this share of a perfect match.
    private const int PlaceWithinSlots = 36;
    private const double LeastPlaceShare = 0.4;

    public static IReadOnlyList<Hit> Order(
        IReadOnlyList<Hit> hits,
        Question question,
        Judge judge,
        Func<Message, Period, bool> isWithin
    )
    {
        Reading[] named = question.Place is null ? question.OtherPlaces : [question.Place, .. question.OtherPlaces];
        PosteriorMatcher[] places = named.Length == 0 ? [] : judge.Matchers(new Question(named, Spoken: true));
        Hit Marked(Hit hit) =>
            hit with
            {
                InPlace = Array.Exists(places, place => Follows(hit, place.For(hit.Message.HasAudio))),
                InTime = question.When is { } period && isWithin(hit.Message, period),
            };

        return
        [
            .. hits.Select(hit => hit.Verdict == Verdict.None ? hit : Marked(hit))
                .OrderByDescending(hit => (hit.Verdict, hit.InTime && hit.IsNews, hit.InPlace && hit.IsNews)),
        ];
    }

    private static bool Follows(Hit hit, PosteriorMatcher place)
    {
        int name = hit.Match.Alignment.First;
        ReadOnlySpan<PhoneSlot> before = hit.Message.Slots.AsSpan(Math.Max(0, name - PlaceWithinSlots)..name);
        return place.Align(before)?.Score > LeastPlaceShare * place.BestScore;
    }
}
