namespace Anpi.Search;

/// <summary>The best match of a reading in a message.</summary>
/// <param name="First">With <paramref name="Last"/>, the message's slots that it covers.</param>
/// <param name="Gains">What each slot of the reading adds to the log likelihood ratio, insertions before it included.</param>
public sealed record Alignment(int First, int Last, double[] Gains)
{
    public double Score { get; } = Gains.Sum();

    /// <summary>The lowest sum over any run of slots: how strongly some part speaks against the match.</summary>
    public double WorstRun()
    {
        double worst = 0;
        double run = 0;
        foreach (double gain in Gains)
        {
            run = Math.Min(0, run) + gain;
            worst = Math.Min(worst, run);
        }

        return worst;
    }
}
