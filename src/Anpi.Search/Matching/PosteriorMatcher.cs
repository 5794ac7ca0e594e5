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
    // The first pass looks at no more of a long question than this, and only at slots that may well be a phone.
    private const int MaxKeySlots = 32;
    private const double LeastKeyPresence = 0.25;

    // A path is traced back over no more of a long message than these allow.
    private const int TracedSlotsPerSlot = 3;
    private const int SpareTracedSlots = 24;

    private readonly Confusions _confusions;

    // The reading's number of slots, and the length of a column: at least one more, in whole vectors.
    private readonly int _length;
    private readonly int _stride;

    // [phone, slot] and [slot]. Each is divided by the slot's best, so that no product overflows.
    private readonly double[] _ratios;
    private readonly double[] _skips;

    // [slot] The logarithm of that best, and the sum of them all.
    private readonly double[] _bestGains;
    private readonly double _perfect;

    // [slot] As in TemperedSlots.Slot.
    private readonly double[] _sureness;

    // Scratch space: the best paths' ratios and the matches' own by [message slot, slot], and one column's diagonal steps.
    private double[] _table;
    private double[] _matches;
    private readonly double[] _column;

    /// <param name="tempered">Scratch space, at the question's temperature.</param>
    internal PosteriorMatcher(Reading reading, TemperedSlots tempered)
    {
        Reading = reading;
        _confusions = tempered.Confusions;
        _length = reading.Slots.Length;
        _stride = (_length + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
        _ratios = new double[Phones.Count * _stride];
        _skips = new double[_length];
        _bestGains = new double[_length];
        _sureness = new double[_stride];
        _table = new double[2 * _stride];
        _matches = new double[_stride];
        _column = new double[_stride];

        tempered.Fill(reading.Slots);
        for (int n = 0; n < _length; n++)
        {
            TemperedSlots.Slot slot = tempered.Slots[n];
            double best = FillRatios(n, tempered.GuessesOf(slot), slot.Skip);
            _skips[n] = slot.Skip / best;
            _bestGains[n] = Math.Log(best);
            _sureness[n] = slot.Sureness;
            BestScore += Math.Log(reading.Slots[n].IsLikely ? best : slot.Skip);
            _perfect += _bestGains[n];
        }
    }

    internal PosteriorMatcher(Reading reading, Confusions confusions, double temperature)
        : this(reading, new TemperedSlots(confusions, temperature, confusions.Tolerance.Deletion)) { }

    public Reading Reading { get; }

    /// <summary>The same reading's matcher for best phones with no doubts. It is this one, unless another is given.</summary>
    public PosteriorMatcher ForBestPhones
    {
        get => field ?? this;
        internal init;
    }

    /// <summary>The score of a message that says exactly the reading's best phones.</summary>
    public double BestScore { get; }

    /// <summary>The slots that the first pass looks for: of a long question, the most telling stretch.</summary>
    public int[] KeySlots => field ??= ChooseKeySlots();

    /// <summary>Scratch space for a message, which all the matchers of one question can read.</summary>
    internal TemperedSlots Message =>
        field ??= new(_confusions, _confusions.Tolerance.MessageTemperature, _confusions.Tolerance.Insertion);

    /// <summary>The same costs against best phone strings, for the first pass, as nats below a perfect match. A slot that is likelier absent is free to skip.</summary>
    public Keyword ToKeyword(double costPerNat)
    {
        int[] slots = KeySlots;
        int Cost(double ratio) => (int)Math.Min(Keyword.Never, Math.Round(-Math.Log(ratio) * costPerNat));
        return new Keyword(
            slots.Length,
            (at, phone) => phone < Phones.Count ? Cost(_ratios[phone * _stride + slots[at]]) : Keyword.Never,
            at => Reading.Slots[slots[at]].IsLikely ? Cost(_skips[slots[at]]) : 0,
            Cost(_confusions.Tolerance.Insertion)
        );
    }

    /// <summary>The best match's score and the slot after its last, in two columns and with nothing allocated. The slot is 0 when no phone fits at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal (double Score, int End) Best(TemperedSlots message)
    {
        Begin();
        double best = _table[_length];
        int end = 0;
        ReadOnlySpan<TemperedSlots.Slot> slots = message.Slots;
        for (int at = 0; at < slots.Length; at++)
        {
            int before = at % 2 * _stride;
            int here = (at + 1) % 2 * _stride;
            double value = Step(message, slots[at], before, here, matches: 0);
            if (value > best)
            {
                best = value;
                end = at + 1;
            }
        }

        return (Math.Log(best) + _perfect, end);
    }

    /// <summary>The matcher for a message of that kind.</summary>
    public PosteriorMatcher For(bool hasAudio) => hasAudio ? this : ForBestPhones;

    /// <summary>Null when no phone of the message fits at all.</summary>
    public Alignment? Align(ReadOnlySpan<PhoneSlot> message)
    {
        TemperedSlots tempered = Message.Fill(message);
        int end = Best(tempered).End;
        return end > 0 ? Align(tempered, end) : null;
    }

    /// <param name="end">From <see cref="Best"/>.</param>
    internal Alignment Align(TemperedSlots message, int end)
    {
        int maxTraced = TracedSlotsPerSlot * _length + SpareTracedSlots;
        int start = Math.Max(0, end - maxTraced);
        ReadOnlySpan<TemperedSlots.Slot> slots = message.Slots[start..end];
        if (_matches.Length < slots.Length * _stride)
        {
            _table = new double[(maxTraced + 1) * _stride];
            _matches = new double[maxTraced * _stride];
        }

        Begin();
        for (int at = 0; at < slots.Length; at++)
        {
            Step(message, slots[at], before: at * _stride, here: (at + 1) * _stride, matches: at * _stride);
        }

        (int first, double[] gains) = TraceBack(slots);
        return new Alignment(start + first, end - 1, gains);
    }

    /// <summary>Follows the best path back through the filled table, by finding which step gave each cell its value.</summary>
    /// <returns>The first of the message's slots that it matches, and what each slot of the reading gains.</returns>
    private (int First, double[] Gains) TraceBack(ReadOnlySpan<TemperedSlots.Slot> slots)
    {
        double[] gains = [.. _bestGains];
        int first = slots.Length - 1;
        int at = slots.Length;
        int n = _length;
        while (n > 0)
        {
            int cell = at * _stride + n;
            int diagonal = cell - _stride - 1;
            if (at > 0 && _table[cell] == _table[diagonal] * _matches[diagonal])
            {
                // The two slots match.
                at--;
                n--;
                first = at;
                gains[n] += Math.Log(_matches[diagonal]);
            }
            else if (at == 0 || _table[cell] == _table[cell - 1] * _skips[n - 1])
            {
                // The reading's slot is skipped.
                n--;
                gains[n] += Math.Log(_skips[n]);
            }
            else
            {
                // The message's slot is skipped.
                at--;
                gains[Math.Min(n, _length - 1)] += Math.Log(slots[at].Skip);
            }
        }

        return (first, gains);
    }

    /// <summary>Stores how well each phone matches the reading's slot <paramref name="n"/>.</summary>
    /// <returns>The best that the slot can do, whether by a match or by being skipped.</returns>
    private double FillRatios(int n, ReadOnlySpan<Guess> guesses, double skip)
    {
        double best = skip;
        for (int phone = 1; phone < Phones.Count; phone++)
        {
            double ratio = 0;
            foreach (Guess guess in guesses)
            {
                ratio += guess.Probability * _confusions.Of(guess.Phone)[phone];
            }

            _ratios[phone * _stride + n] = ratio;
            best = Math.Max(best, ratio);
        }

        for (int phone = 1; phone < Phones.Count; phone++)
        {
            _ratios[phone * _stride + n] /= best;
        }

        return best;
    }

    private int[] ChooseKeySlots()
    {
        int[] all = [.. Enumerable.Range(0, _length).Where(n => Reading.Slots[n].Presence >= LeastKeyPresence)];
        if (all.Length <= MaxKeySlots)
        {
            return all;
        }

        return Enumerable
            .Range(0, all.Length - MaxKeySlots + 1)
            .Select(first => all[first..(first + MaxKeySlots)])
            .MaxBy(stretch => stretch.Sum(n => _bestGains[n]))!;
    }

    /// <summary>Fills the first column, where every slot of the reading so far is skipped.</summary>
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
        double[] table = _table;
        double[] column = _column;
        double[] skips = _skips;
        // Both sides sure of a vowel's length, and disagreeing, costs a factor of 1 - Length.
        double sureness = slot.Sureness * _confusions.Tolerance.Length;
        double skip = slot.Skip;
        for (int n = 0; n < _length; n += Vector<double>.Count)
        {
            Vector<double> match = Vector<double>.Zero;
            foreach (Guess guess in guesses)
            {
                match += new Vector<double>(_ratios, guess.Phone * _stride + n) * guess.Probability;
            }

            Vector<double> lengthAgreement = new Vector<double>(_sureness, n) * sureness;
            match *= Vector<double>.One + Vector.MinNative(lengthAgreement, Vector<double>.Zero);
            match.CopyTo(_matches, matches + n);
            Vector<double> diagonal = match * new Vector<double>(table, before + n);
            diagonal.CopyTo(column, n);
        }

        // A path may start at any slot of the message.
        double above = 1;
        table[here] = above;
        for (int n = 0; n < skips.Length; n++)
        {
            double skippingMessage = table[before + n + 1] * skip;
            double skippingReading = above * skips[n];
            above = double.MaxNative(double.MaxNative(column[n], skippingMessage), skippingReading);
            table[here + n + 1] = above;
        }

        return above;
    }
}
