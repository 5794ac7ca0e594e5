using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The gain of the radio's card, and the next steps that the card offers.</summary>
/// <param name="Range">Null when the card has no gain.</param>
internal readonly record struct RadioGain(int Db, GainRange? Range)
{
    /// <summary>The lowest gain of some cards is silence.</summary>
    public const int LimitDb = 36;

    // The right levels span 34 dB, so no step jumps over them.
    private const int StepDb = 9;

    public static RadioGain Fixed => new(0, null);

    public int? HigherDb => Db < Range?.MaxDb && Db + StepDb <= LimitDb ? Db + StepDb : null;

    public int? LowerDb => Db > Range?.MinDb && Db - StepDb >= -LimitDb ? Db - StepDb : null;
}
