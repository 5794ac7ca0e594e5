using System.Numerics;
using System.Runtime.CompilerServices;
using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>The best match of a reading in a message.</summary>
/// <param name="First">With <paramref name="Last"/>, the message's slots that it covers.</param>
/// <param name="Gains">What each slot of the reading adds to the log likelihood ratio, insertions before it included.</param>
internal sealed record Alignment(int First, int Last, double[] Gains)
{
    public double Score { get; } = Gains.Sum();

    /// <summary>The lowest sum over any run of slots: how strongly some part speaks against the match.</summary>
    public double WorstRun()
    {
        double worst = 0, run = 0;
        foreach (double gain in Gains)
        {
            run = Math.Min(0, run) + gain;
            worst = Math.Min(worst, run);
        }

        return worst;
    }
}

/// <summary>
/// Aligns one reading with messages, using the doubts of both. Two slots match by the probability that they are the
/// same phone, over that of chance; either may be skipped by the probability that it is no phone. The product along
/// the best path is the likelihood ratio of "the same words" to "unrelated words". For one thread.
/// </summary>
internal sealed class PosteriorMatcher
{
    private readonly Confusions _confusions;
    private readonly int _length, _stride;

    // [phone, slot] and [slot], each divided by the slot's best, so that no product overflows.
    private readonly double[] _ratios, _skips, _lengths, _bestGains, _column;
    private double[] _table = [], _matches = [], _insertions = [];

    public PosteriorMatcher(Reading reading, Confusions confusions, double temperature)
    {
        (Reading, _confusions, _length) = (reading, confusions, reading.Slots.Length);
        _stride = (_length + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
        (_ratios, _skips, _lengths, _bestGains, _column) = (new double[Phones.Count * _stride], new double[_length], new double[_stride], new double[_length], new double[_stride]);
        Span<double> weights = stackalloc double[8], ratios = stackalloc double[Phones.Count];
        for (int n = 0; n < _length; n++)
        {
            PhoneSlot slot = reading.Slots[n];
            double skip = Temper(slot, temperature, confusions.Tolerance.Deletion, weights), best = skip;
            ratios.Clear();
            for (int phone = 1; phone < Phones.Count; phone++)
            {
                for (int guess = 0; guess < slot.Guesses.Length; guess++)
                {
                    ratios[phone] += weights[guess] * confusions.Of(slot.Guesses[guess].Phone)[phone];
                }

                best = Math.Max(best, ratios[phone]);
            }

            for (int phone = 1; phone < Phones.Count; phone++)
            {
                _ratios[phone * _stride + n] = ratios[phone] / best;
            }

            (_skips[n], _bestGains[n], _lengths[n]) = (skip / best, Math.Log(best), Phones.IsVowel(slot.Best) ? slot.Long : PhoneSlot.UnknownLength);
            BestScore += Math.Log(slot.IsLikely ? best : skip);
        }
    }

    public Reading Reading { get; }

    /// <summary>The score of a message that says exactly the reading's best phones.</summary>
    public double BestScore { get; }

    /// <summary>The same costs against best phone strings, for the first pass, as nats below a perfect match.</summary>
    public Keyword ToKeyword(double costPerNat)
    {
        int[] slots = [.. Enumerable.Range(0, _length).Where(n => Reading.Slots[n].Presence >= 0.25)];
        int Cost(double ratio) => (int)Math.Min(Keyword.Never, Math.Round(-Math.Log(ratio) * costPerNat));
        return new Keyword(slots.Length, (at, phone) => phone < Phones.Count ? Cost(_ratios[phone * _stride + slots[at]]) : Keyword.Never,
            at => Cost(_skips[slots[at]]), Math.Max(1, Cost(_confusions.Tolerance.Insertion)));
    }

    /// <summary>Null when no phone of the message fits at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Alignment? Align(ReadOnlySpan<PhoneSlot> message)
    {
        if (_insertions.Length <= message.Length)
        {
            (_table, _matches, _insertions) = (new double[(2 * message.Length + 2) * _stride], new double[(2 * message.Length + 1) * _stride], new double[2 * message.Length + 1]);
        }

        _table[0] = 1;
        for (int n = 0; n < _length; n++)
        {
            _table[n + 1] = _table[n] * _skips[n];
        }

        int end = 0;
        for (int at = 0; at < message.Length; at++)
        {
            Step(message[at], at);
            end = _table[(at + 1) * _stride + _length] > _table[end * _stride + _length] ? at + 1 : end;
        }

        return end == 0 ? null : TraceBack(end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(PhoneSlot slot, int at)
    {
        Span<double> weights = stackalloc double[8];
        Tolerance tolerance = _confusions.Tolerance;
        double insertion = _insertions[at] = Temper(slot, tolerance.MessageTemperature, tolerance.Insertion, weights);
        // Both sides sure of a vowel's length, and disagreeing, costs a factor of 1 - Length.
        double sureness = Phones.IsVowel(slot.Best) ? 2 * slot.Long - 1 : 0;
        int before = at * _stride, here = before + _stride;
        for (int n = 0; n < _length; n += Vector<double>.Count)
        {
            Vector<double> match = Vector<double>.Zero;
            for (int guess = 0; guess < slot.Guesses.Length; guess++)
            {
                match += new Vector<double>(_ratios, slot.Guesses[guess].Phone * _stride + n) * weights[guess];
            }

            Vector<double> agreement = (new Vector<double>(_lengths, n) * 2 - Vector<double>.One) * sureness;
            match *= Vector<double>.One + Vector.MinNative(agreement, Vector<double>.Zero) * tolerance.Length;
            match.CopyTo(_matches, before + n);
            (match * new Vector<double>(_table, before + n)).CopyTo(_column, n);
        }

        double above = _table[here] = 1;
        for (int n = 0; n < _length; n++)
        {
            _table[here + n + 1] = above = double.MaxNative(double.MaxNative(_column[n], _table[before + n + 1] * insertion), above * _skips[n]);
        }
    }

    private Alignment TraceBack(int end)
    {
        double[] gains = [.. _bestGains];
        int first = end - 1;
        for (int at = end, n = _length; n > 0;)
        {
            double value = _table[at * _stride + n];
            if (at > 0 && value == _table[(at - 1) * _stride + n - 1] * _matches[(at - 1) * _stride + n - 1])
            {
                first = --at;
                gains[--n] += Math.Log(_matches[at * _stride + n]);
            }
            else if (at == 0 || value == _table[at * _stride + n - 1] * _skips[n - 1])
            {
                gains[--n] += Math.Log(_skips[n]);
            }
            else
            {
                gains[Math.Min(n, _length - 1)] += Math.Log(_insertions[--at]);
            }
        }

        return new Alignment(first, end - 1, gains);
    }

    /// <summary>Writes the slot's guesses at a temperature, and returns the probability of skipping it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Temper(PhoneSlot slot, double temperature, double unseen, Span<double> weights)
    {
        float power = (float)(1 / temperature);
        double absent = MathF.Pow(1 - slot.Presence, power), total = absent, weak = 0;
        for (int guess = 0; guess < slot.Guesses.Length; guess++)
        {
            total += weights[guess] = MathF.Pow(slot.Guesses[guess].Probability, power);
            weak += weights[guess] * _confusions.Weakness[slot.Guesses[guess].Phone];
        }

        for (int guess = 0; guess < slot.Guesses.Length; guess++)
        {
            weights[guess] /= total;
        }

        return Math.Min(1, (absent + unseen * weak) / total);
    }
}
