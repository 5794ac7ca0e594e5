using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A watched name that a request seems to mean.</summary>
/// <param name="Question">For the full name.</param>
/// <param name="Sure">It is one of the name's nicknames, and the recogniser hears the same in both.</param>
public sealed record Familiar(Watch Watch, Question Question, Spot Spot, bool Sure)
{
    /// <summary>The question for the full name. Unless it is sure, its readings count as guessed.</summary>
    internal Question ToSearch()
    {
        Reading Marked(Reading reading) => reading with { Guessed = reading.Guessed || !Sure };
        return Question with { Readings = [.. Question.Readings.Select(Marked)] };
    }
}
