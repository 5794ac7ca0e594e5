namespace Anpi.Search;

/// <summary>How a match stands against its <see cref="Rivals"/>.</summary>
public sealed record Standing
{
    /// <summary>That the person who is asked for was read here, against anyone or anything else. One in two is taken to be broadcast.</summary>
    public required double Odds { get; init; }

    /// <summary>The probability that the question and the message are one name, by their sounds and how common the names are.</summary>
    public required double SameName { get; init; }

    public required NearestRival Nearest { get; init; }

    /// <summary>Above 1 when what was read here was read again, and that sounds like the question too. Below 1 when it does not. The two above include it.</summary>
    public required double OtherReadings { get; init; }

    /// <summary>The share of the odds that rests on half a name, or on a guessed reading.</summary>
    public required double Unsure { get; init; }
}

/// <summary>The name that is asked for, against the likeliest other name at its place.</summary>
/// <param name="Likelier">Its posterior over the other's.</param>
/// <param name="FitsBetter">Its likelihood over the other's, however common either is.</param>
/// <param name="IsLonger">The other is this name with more before or after it, as 石川 is to 川, or ケンジ to ケン.</param>
public readonly record struct NearestRival(double Likelier, double FitsBetter, bool IsLonger)
{
    /// <summary>What was read is probably a longer name that holds this one.</summary>
    public bool HoldsIt => IsLonger && Likelier < 0.3;
}
