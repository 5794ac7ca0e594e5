using System.Numerics;
using System.Runtime.CompilerServices;
using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>
/// Aligns one reading with messages, using the doubts of both. Two slots match by the probability that they are the
/// same phone, over that of chance; either may be skipped by the probability that it is no phone. The product along
/// the best path is the likelihood ratio of "the same words" to "unrelated words". For one thread.
/// </summary>
public sealed class PosteriorMatcher
{
    // The first pass looks at no more of a long question than this, and a path is traced back over no more of a long message.
    private const int MaxKeyword = 32,
        SlotsPerSlot = 3,
        SpareSlots = 24;

    private readonly Confusions _confusions;
    private readonly int _length,
        _stride;

    // [phone, slot] and [slot], each divided by the slot's best, so that no product overflows.
    private readonly double[] _ratios,
        _skips,
        _sureness,
        _bestGains,
        _column;
    private readonly double _perfect;
    private double[] _table,
        _matches;

    /// <param name="tempered">Scratch space, at the question's temperature.</param>
    public PosteriorMatcher(Reading reading, Confusions confusions, TemperedSlots tempered)
    {
        (Reading, _confusions, _length) = (reading, confusions, reading.Slots.Length);
        _stride = (_length + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
        (_ratios, _skips, _sureness, _bestGains) = (
            new double[Phones.Count * _stride],
            new double[_length],
            new double[_stride],
            new double[_length]
        );
        (_column, _table, _matches) = (new double[_stride], new double[2 * _stride], new double[_stride]);
        Span<double> ratios = stackalloc double[Phones.Count];
        tempered.Fill(reading.Slots);
        for (int n = 0; n < _length; n++)
        {
            TemperedSlots.Slot slot = tempered.Slots[n];
            double best = slot.Skip;
            ratios.Clear();
            for (int phone = 1; phone < Phones.Count; phone++)
            {
                foreach (Guess guess in tempered.GuessesOf(slot))
                {
                    ratios[phone] += guess.Probability * confusions.Of(guess.Phone)[phone];
                }

                best = Math.Max(best, ratios[phone]);
            }

            for (int phone = 1; phone < Phones.Count; phone++)
            {
                _ratios[phone * _stride + n] = ratios[phone] / best;
            }

            (_skips[n], _bestGains[n], _sureness[n]) = (slot.Skip / best, Math.Log(best), slot.Sureness);
            BestScore += Math.Log(reading.Slots[n].IsLikely ? best : slot.Skip);
            _perfect += _bestGains[n];
        }
    }

    public PosteriorMatcher(Reading reading, Confusions confusions, double temperature)
        : this(reading, confusions, new TemperedSlots(confusions, temperature, confusions.Tolerance.Deletion)) { }

    public Reading Reading { get; }

    /// <summary>The score of a message that says exactly the reading's best phones.</summary>
    public double BestScore { get; }

    /// <summary>The slots that the first pass looks for: of a long question, the most telling stretch.</summary>
    public int[] KeySlots =>
        field ??=
            Enumerable.Range(0, _length).Where(n => Reading.Slots[n].Presence >= 0.25).ToArray() is var all
            && all.Length <= MaxKeyword
                ? all
                : Enumerable
                    .Range(0, all.Length - MaxKeyword + 1)
                    .Select(first => all[first..(first + MaxKeyword)])
                    .MaxBy(stretch => stretch.Sum(n => _bestGains[n]))!;

    /// <summary>Scratch space for a message, which all the matchers of one question can read.</summary>
    public TemperedSlots Message =>
        field ??= new(_confusions, _confusions.Tolerance.MessageTemperature, _confusions.Tolerance.Insertion);

    /// <summary>The same costs against best phone strings, for the first pass, as nats below a perfect match.</summary>
    public Keyword ToKeyword(double costPerNat)
    {
        int[] slots = KeySlots;
        int Cost(double ratio) => (int)Math.Min(Keyword.Never, Math.Round(-Math.Log(ratio) * costPerNat));
        return new Keyword(
            slots.Length,
            (at, phone) => phone < Phones.Count ? Cost(_ratios[phone * _stride + slots[at]]) : Keyword.Never,
            at => Cost(_skips[slots[at]]),
            Cost(_confusions.Tolerance.Insertion)
        );
    }

    /// <summary>The best match's score and the slot after its last, in two columns and with nothing allocated. The slot is 0 when no phone fits at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Score, int End) Best(TemperedSlots message)
    {
        Begin();
        (double best, int end) = (_table[_length], 0);
        ReadOnlySpan<TemperedSlots.Slot> slots = message.Slots;
        for (int at = 0; at < slots.Length; at++)
        {
            double value = Step(message, slots[at], before: at % 2 * _stride, here: (at + 1) % 2 * _stride, matches: 0);
            (best, end) = value > best ? (value, at + 1) : (best, end);
        }

        return (Math.Log(best) + _perfect, end);
    }

    /// <summary>Null when no phone of the message fits at all.</summary>
    public Alignment? Align(ReadOnlySpan<PhoneSlot> message) =>
        Best(Message.Fill(message)).End is > 0 and int end ? Align(Message, end) : null;

    /// <param name="end">From <see cref="Best"/>.</param>
    public Alignment Align(TemperedSlots message, int end)
    {
        int start = Math.Max(0, end - SlotsPerSlot * _length - SpareSlots);
        ReadOnlySpan<TemperedSlots.Slot> slots = message.Slots[start..end];
        if (_matches.Length < slots.Length * _stride)
        {
            (_table, _matches) = (
                new double[(SlotsPerSlot * _length + SpareSlots + 1) * _stride],
                new double[(SlotsPerSlot * _length + SpareSlots) * _stride]
            );
        }

        Begin();
        for (int at = 0; at < slots.Length; at++)
        {
            Step(message, slots[at], before: at * _stride, here: (at + 1) * _stride, matches: at * _stride);
        }

        double[] gains = [.. _bestGains];
        int first = slots.Length - 1;
        for (int at = slots.Length, n = _length; n > 0; )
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
                gains[Math.Min(n, _length - 1)] += Math.Log(slots[--at].Skip);
            }
        }

        return new Alignment(start + first, end - 1, gains);
    }

    private void Begin()
    {
        _table[0] = 1;
        for (int n = 0; n < _length; n++)
        {
            _table[n + 1] = _table[n] * _skips[n];
        }
    }

    /// <summary>Fills one column of the table from another, and returns its last cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Step(TemperedSlots message, in TemperedSlots.Slot slot, int before, int here, int matches)
    {
        ReadOnlySpan<Guess> guesses = message.GuessesOf(slot);
        (double[] table, double[] column, double[] skips) = (_table, _column, _skips);
        // Both sides sure of a vowel's length, and disagreeing, costs a factor of 1 - Length.
        double sureness = slot.Sureness * _confusions.Tolerance.Length,
            skip = slot.Skip;
        for (int n = 0; n < _length; n += Vector<double>.Count)
        {
            Vector<double> match = Vector<double>.Zero;
            foreach (Guess guess in guesses)
            {
                match += new Vector<double>(_ratios, guess.Phone * _stride + n) * guess.Probability;
            }

            match *=
                Vector<double>.One + Vector.MinNative(new Vector<double>(_sureness, n) * sureness, Vector<double>.Zero);
            match.CopyTo(_matches, matches + n);
            (match * new Vector<double>(table, before + n)).CopyTo(column, n);
        }

        double above = table[here] = 1;
        for (int n = 0; n < skips.Length; n++)
        {
            table[here + n + 1] = above = double.MaxNative(
                double.MaxNative(column[n], table[before + n + 1] * skip),
                above * skips[n]
            );
        }

        return above;
    }
}
