using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>What the programme's CRF sees at each phrase: its words, the run of names around it, and the announcer's pauses.</summary>
internal static class PhraseFeatures
{
    /// <summary>A pause is judged against this many before it.</summary>
    public const int RememberedPauses = 24;

    // How many phrases ahead the run of names and the pauses are looked at.
    private const int Reach = 4;

    // Pauses on both sides of a phrase that are within this of the usual one leave a list's rhythm unbroken.
    private const double InStepRatio = 1.3;

    private static readonly double[] SecondsSteps = [0.45, 0.6, 0.8, 1, 1.3, 1.7, 2.2, 3, 4.5];
    private static readonly double[] RatioSteps = [0.4, 0.6, 0.8, 0.93, 1.08, 1.25, 1.5, 2, 3];

    /// <param name="earlierPauses">The pauses before the first phrase's own, in frames, oldest first.</param>
    public static (string Name, double Value)[][] Of(IReadOnlyList<Phrase> phrases, long[] earlierPauses)
    {
        long[] pauses = [.. earlierPauses, .. phrases.Select(phrase => phrase.PauseBefore)];
        IEnumerable<string> At(int at) =>
            Words(phrases, at).Concat(Run(phrases, at)).Concat(Pause(phrases, at, pauses, earlierPauses.Length + at));

        return [.. phrases.Select((_, at) => At(at).Select(name => (name, 1.0)).ToArray())];
    }

    private static IEnumerable<string> Words(IReadOnlyList<Phrase> phrases, int at)
    {
        IEnumerable<string> Of(int other, string side) =>
            phrases.ElementAtOrDefault(other)?.Traits.Summary.Select(trait => trait + side) ?? ["edge" + side];

        return ["any", $"clear {phrases[at].IsClear}", .. Of(at, ""), .. Of(at - 1, " <"), .. Of(at + 1, " >")];
    }

    /// <summary>A list is a run of phrases that are names, end alike, and finish no sentence.</summary>
    private static IEnumerable<string> Run(IReadOnlyList<Phrase> phrases, int at)
    {
        PhraseTraits own = phrases[at].Traits;
        PhraseTraits[] ahead = [.. phrases.Skip(at + 1).Take(Reach).Select(phrase => phrase.Traits)];
        string before = phrases.ElementAtOrDefault(at - 1)?.Traits.Ending ?? "edge";
        int untilSentenceEnd = ahead.TakeWhile(next => !next.EndsSentence).Count();

        yield return $"{before}, then {own.Ending}";
        yield return $"{before}, then a name {own.HasName}, next a name {ahead.FirstOrDefault()?.HasName}";
        yield return $"like a heading {own.IsLikeHeading}, and the next {ahead.FirstOrDefault()?.IsLikeHeading}";
        if (own.HasSender && (own.HasAddressee || ahead is [{ HasAddressee: true }, ..]))
        {
            // NHK's form is certain to begin a message, so these several features give it the weight to.
            yield return "from and to";
            yield return $"from and to, after {before}";
            yield return $"from and to, ends {own.Ending}";
        }

        yield return $"{own.Ending}, {untilSentenceEnd} to a sentence's end";
        yield return $"{own.Ending}, {ahead.TakeWhile(next => next.IsLikeEntry).Count()} like entries follow";
        yield return $"{own.Ending}, {ahead.Count(next => next.EndsInTitle)} titles ahead";
        yield return $"{own.Ending}, {ahead.Count(next => next.EndsSentence)} sentences ahead";
        yield return $"{own.EndsSentence}, {ahead.Count(next => next.Tail == own.Tail)} end alike";
        yield return $"{own.Ending}, next {string.Join(' ', ahead.Take(2).Select(next => next.Ending))}";
    }

    /// <summary>Announcers differ, so a pause is measured against the others that were made lately.</summary>
    private static IEnumerable<string> Pause(IReadOnlyList<Phrase> phrases, int at, long[] pauses, int own)
    {
        if (at == 0)
        {
            return [];
        }

        double pause = pauses[own];
        long[] lately =
        [
            .. pauses[Math.Max(0, own - RememberedPauses)..Math.Min(pauses.Length, own + Reach + 1)].Order(),
        ];
        long[] near = pauses[Math.Max(0, own - Reach)..Math.Min(pauses.Length, own + Reach + 1)];
        long usualLong = lately[lately.Length * 7 / 8];
        long following = own + 1 < pauses.Length ? pauses[own + 1] : usualLong;
        int longerNearby = near.Count(other => other > pause);
        bool isInStep = Math.Max(pause, following) < InStepRatio * lately[lately.Length / 2];
        string ending = phrases[at - 1].Traits.Ending;
        return
        [
            .. Above("seconds", pause * PhoneSlot.FrameMs / 1000, SecondsSteps),
            .. Above("times the median", pause / lately[lately.Length / 2], RatioSteps),
            .. Above("times a long pause", pause / usualLong, RatioSteps),
            .. Above("times the longest near", pause / near.Max(), RatioSteps),
            .. Above("times the last", pause / pauses[own - 1], RatioSteps),
            .. Above("times the next", pause / following, RatioSteps),
            .. Above("next times a long pause", (double)following / usualLong, RatioSteps),
            .. Above(
                $"after {ending}, before a name {phrases[at].Traits.HasName}, seconds",
                pause * PhoneSlot.FrameMs / 1000,
                SecondsSteps
            ),
            $"like a heading {phrases[at].Traits.IsLikeHeading}, after {ending}, in step {isInStep}",
            $"{longerNearby} longer pauses near",
            $"after {ending}, {Math.Min(3, longerNearby)} longer pauses near",
            $"after {ending}, {RatioSteps.Count(step => pause / usualLong > step) / 2} of a long pause",
        ];
    }

    /// <summary>A feature for each step that the value passes, so that its weights add up to a curve.</summary>
    private static IEnumerable<string> Above(string name, double value, double[] steps) =>
        steps.TakeWhile(step => value > step).Select((_, step) => $"{name} {step}");
}
