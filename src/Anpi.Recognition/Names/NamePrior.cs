namespace Anpi.Recognition;

/// <summary>How common a string of phones is, in each of the parts that it may play.</summary>
/// <param name="AsName">The share of the names that are read which are just this.</param>
/// <param name="AsHalfAlone">The part of that share in which it is only a surname, or only a given name.</param>
/// <param name="AsHalf">The share of people whose surname or given name it is.</param>
/// <param name="AsSpeech">Its probability as the start of a stretch of ordinary speech.</param>
public readonly record struct NamePrior(double AsName, double AsHalfAlone, double AsHalf, double AsSpeech)
{
    /// <summary>The share of questions that are no name, such as a word or a place. Ordinary speech stands for them.</summary>
    public const double NoName = 0.05;

    /// <summary>The probability that such a question ends after any phone.</summary>
    public const double EndOfWord = 0.1;

    /// <summary>The share of all questions that are this.</summary>
    public double AsQuestion => (1 - NoName) * AsName + AsWord;

    /// <summary>The probability that a question which says this is no name.</summary>
    public double IsWord => AsQuestion > 0 ? AsWord / AsQuestion : 1;

    /// <summary>The probability that it is half of someone's name.</summary>
    public double IsHalf => AsQuestion > 0 ? (1 - NoName) * AsHalfAlone / AsQuestion : 0;

    private double AsWord => NoName * AsSpeech * EndOfWord;
}
