using System.Runtime.InteropServices;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Judges the radio's sound a second at a time, and names what has been wrong with it for half of the last 30.
/// </summary>
internal sealed class SignalCheck
{
    private const int RememberedSeconds = 30;
    private const int SecondsForFault = 15;
    private const int SecondsWhenOver = 5;

    private const double MostClippedShare = 0.02;

    // An amplifier before the card clips below full scale. A sine is this near its peak for 9% of the time.
    private const float NearPeak = 0.99f;
    private const double MostFlatShare = 0.2;
    private const float LeastFlatPeak = 0.05f;

    // Bytes that are not 16-bit samples are loud, and each has nothing to do with the one before.
    private const double LeastGarbageRms = 0.1;
    private const double LeastNeighbourCorrelation = 0.3;

    private readonly Queue<string?> _verdicts = new();
    private readonly List<float> _second = [];
    private SpeechLocator? _locator;
    private (int Rate, int Channels) _format;

    public string? Problem { get; private set; }

    public void Add(RawBlock block)
    {
        if (_format != (block.Rate, block.Channels))
        {
            _format = (block.Rate, block.Channels);
            _locator = block.Channels > 1 ? new SpeechLocator(block.Rate, block.Channels) : null;
            _second.Clear();
        }

        // What is wrong on a side that is not recorded does no harm.
        _locator?.Add(block.Samples);
        _second.AddRange(block.Channel(_locator?.Leader ?? 0).Samples);
        while (_second.Count >= block.Rate)
        {
            Remember(Judge(CollectionsMarshal.AsSpan(_second)[..block.Rate]));
            _second.RemoveRange(0, block.Rate);
        }
    }

    private static bool IsGarbage(ReadOnlySpan<float> samples)
    {
        double mean = 0;
        foreach (float sample in samples)
        {
            mean += (double)sample / samples.Length;
        }

        double energy = 0;
        double shared = 0;
        for (int n = 1; n < samples.Length; n++)
        {
            energy += (samples[n] - mean) * (samples[n] - mean);
            shared += (samples[n] - mean) * (samples[n - 1] - mean);
        }

        bool isLoud = Math.Sqrt(energy / samples.Length) >= LeastGarbageRms;
        return isLoud && shared < LeastNeighbourCorrelation * energy;
    }

    private static bool IsClipped(ReadOnlySpan<float> samples)
    {
        float peak = Sound.Peak(samples);
        if (peak < LeastFlatPeak)
        {
            return false;
        }

        int atPeak = 0;
        foreach (float sample in samples)
        {
            atPeak += MathF.Abs(sample) >= NearPeak * peak ? 1 : 0;
        }

        double shareAtPeak = (double)atPeak / samples.Length;
        return shareAtPeak > (peak >= NearPeak ? MostClippedShare : MostFlatShare);
    }

    private string? Judge(ReadOnlySpan<float> samples)
    {
        if (IsGarbage(samples))
        {
            return "the radio input is loud noise, or is not 16-bit little-endian sound";
        }

        if (IsClipped(samples))
        {
            return "the radio input is clipping";
        }

        bool hasTwoProgrammes = _locator is { HasTwoProgrammes: true };
        return hasTwoProgrammes ? "each side of the radio input has its own programme, and only one is recorded" : null;
    }

    private void Remember(string? verdict)
    {
        _verdicts.Enqueue(verdict);
        if (_verdicts.Count > RememberedSeconds)
        {
            _verdicts.Dequeue();
        }

        string[] problems = [.. _verdicts.OfType<string>()];
        if (problems.Length >= SecondsForFault)
        {
            Problem = problems.CountBy(problem => problem).MaxBy(count => count.Value).Key;
        }
        else if (problems.Length <= SecondsWhenOver)
        {
            Problem = null;
        }
    }
}
