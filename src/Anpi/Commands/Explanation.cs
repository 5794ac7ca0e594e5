using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>What <c>search --explain</c> adds to an answer. It is for people to read, and its wording may change.</summary>
internal static class Explanation
{
    public static IEnumerable<string> Lines(Question question, Answer answer)
    {
        if (question.Request is { } request)
        {
            yield return Row("Sounds", Spell(request.Slots));
            if (request.Prosody is { } prosody)
            {
                yield return Row("Phrases", prosody.Phrases.Select(phrase => DescribePhrase(request, prosody, phrase)));
            }

            yield return Row("First pass", request.FirstPass.Select(word => word.Term.Written));
            yield return Row("Categories", request.Words.Select((word, at) => DescribeWord(request, word, at)));
        }

        yield return Row("Searched", DescribeQuestion(question));
        if (question.Familiar is { } familiar)
        {
            string watch = $"watch {familiar.Watch.Id}, {familiar.Watch.Name}";
            string use = answer.Through is null ? "not used" : "used";
            yield return Row("Spotted", $"{watch}: {100 * familiar.Spot.Share:F0}% of its phones; {use}");
        }

        if (answer.Understood is { } name)
        {
            yield return Row("Understood", $"{name.Kana}, with probability {name.Probability:F2}");
        }

        foreach ((Hit hit, string label) in answer.Hits.Zip(["First hit", "Runner-up"]))
        {
            yield return Row(label, string.Join("; ", FactsAbout(hit)));
        }
    }

    /// <summary>What was heard during a phrase, in kana.</summary>
    public static string SoundsOf(ParsedRequest request, PhraseTree phrase) =>
        Spell(request.Slots.Where(slot => phrase.Holds(slot.Frame)));

    private static string Spell(IEnumerable<PhoneSlot> slots) => Kana.Spell(PhoneSlot.BestPhones(slots));

    private static string Row(string label, string text) => $"{label, -12}{text}";

    private static string Row(string label, IEnumerable<string> items) => Row(label, string.Join(' ', items));

    private static string DescribePhrase(ParsedRequest request, Prosody prosody, PhraseTree phrase)
    {
        string sounds = SoundsOf(request, phrase);
        if (prosody.Fillers.Contains(phrase))
        {
            return $"[{sounds}: filler]";
        }

        return phrase == prosody.Important ? $"[{sounds}: important]" : $"[{sounds}]";
    }

    private static string DescribeWord(ParsedRequest request, Word word, int at)
    {
        Category category = request.CategoryOf(at);
        if (category == Category.Other)
        {
            return word.Term.Written;
        }

        string name = category.ToString().ToLowerInvariant();
        string percent = $"{request.Probability(at, category):P0}".Replace(" %", "%", StringComparison.Ordinal);
        return $"[{word.Term.Written}: {name} {percent}]";
    }

    private static string DescribeQuestion(Question question)
    {
        string place = question.Place is null ? "" : $"; place {question.Place.Kana}";
        string time = question.When is { } period ? $"; time: {period.Name}" : "";
        return $"{question}{place}{time}";
    }

    private static IEnumerable<string> FactsAbout(Hit hit)
    {
        Match match = hit.Match;
        string compared = $"{match.Matcher.Reading.Kana} against {Spell(match.Heard)}";
        string score = $"{match.Score:F1} of {match.Matcher.BestScore:F1} nats";
        yield return $"{compared}: {score}, the worst stretch {match.Alignment.WorstRun():F1}";
        if (hit.Standing is { } standing)
        {
            yield return $"likeliest read as {hit.HeardAs}";
            yield return $"{Math.Log(standing.Odds):F1} nats against its rivals";
            yield return $"the same name by sound alone with probability {standing.SameName:F3}";
        }

        if (hit.Standing is { Unsure: > 0.5 } or { Nearest.HoldsIt: true })
        {
            yield return "part of a longer name, or a guessed reading";
        }

        if (hit.InPlace)
        {
            yield return "the place fits";
        }

        if (hit.InTime)
        {
            yield return "the time fits";
        }

        yield return $"confidence {hit.Confidence:F2}";
    }
}
