namespace Anpi.Index;

/// <summary>
/// Katsurada's equation 2. At the same cost a phone, a short keyword matches by chance more often than a long one,
/// so one threshold for all keywords is set on this score instead.
/// </summary>
public static class LengthCorrection
{
    public static double Score(double cost, int length) => 1 / (cost / length / Math.Sqrt(length) + 1);

    /// <summary>The greatest cost that still reaches the score.</summary>
    public static double Threshold(double score, int length) => (1 / score - 1) * length * Math.Sqrt(length);
}
