using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// A row of slots as a row of steps, each with how well every symbol explains it. A step is a slot or a pause. A string
/// of symbols explains the row by fitting steps, skipping steps, and leaving symbols unheard between steps.
/// </summary>
public sealed class Likelihoods
{
    // A gap this long between phones may be a pause, and at the sure length it is one.
    private const int LeastPauseFrames = 10;
    private const int SurePauseFrames = 19;

    // Announcers breathe between a surname and a given name now and then, but never for a second.
    private const double PauseWithinName = 0.03;
    private const int LongPauseFrames = 45;
    private const double UnheardPause = 0.03;

    // The net hears length poorly, so it never counts for more than this either way.
    private const double LeastLongRatio = 0.08;
    private const double MostLongRatio = 6;

    // Vowels and consonants alternate, so a phone competes with half of the others. A rare one gains no more than this allows.
    private const double LeastChance = 0.04;

    private const int Symbols = Phones.Count;

    private readonly double[] _fits;
    private readonly double[] _skips;
    private readonly double[] _unheard;
    private readonly int[] _stepOfSlot;

    /// <param name="isTimed">False for phones that came without times, where a pause may be anywhere.</param>
    /// <param name="betweenPauses">It is a whole message, so a pause follows it.</param>
    /// <param name="part">The slots whose steps are wanted, when that is not all of them.</param>
    public Likelihoods(
        PhoneSlot[] slots,
        ErrorModel errors,
        bool isTimed = true,
        bool betweenPauses = true,
        Range? part = null
    )
    {
        List<(int? Slot, long Gap)> all = StepsOf(slots, isTimed, betweenPauses);
        _stepOfSlot = [.. all.Index().Where(step => step.Item.Slot is not null).Select(step => step.Index), all.Count];
        (int first, int length) = (part ?? Range.All).GetOffsetAndLength(slots.Length);
        StepsBefore = first == 0 ? 0 : _stepOfSlot[first];
        StepsInAll = all.Count;
        List<(int? Slot, long Gap)> steps = all[StepsBefore.._stepOfSlot[first + length]];
        Count = steps.Count;
        _fits = new double[Count * Symbols];
        _skips = new double[Count];
        _unheard = new double[(Count + 1) * Symbols];
        for (int boundary = 0; boundary <= Count; boundary++)
        {
            for (int phone = 1; phone < Symbols; phone++)
            {
                _unheard[boundary * Symbols + phone] = errors.Missed[phone] / 2;
            }

            _unheard[boundary * Symbols + NameModel.Pause] = isTimed ? UnheardPause : 0.5;
        }

        double[] durations = isTimed ? Durations(slots) : new double[slots.Length];
        foreach ((int step, (int? slot, long gap)) in steps.Index())
        {
            if (slot is int at)
            {
                SetSlot(step, slots[at], durations[at], errors);
            }
            else
            {
                SetPause(step, gap);
            }
        }
    }

    public int Count { get; }

    /// <summary>How many steps of the whole row come before this part's.</summary>
    public int StepsBefore { get; }

    public int StepsInAll { get; }

    public int StepOf(int slot) => _stepOfSlot[slot] - StepsBefore;

    public bool IsPause(int step) => _fits[step * Symbols + NameModel.Pause] > 0;

    /// <summary>For each symbol, how well it explains the step.</summary>
    public ReadOnlySpan<double> Fits(int step) => _fits.AsSpan(step * Symbols, Symbols);

    /// <summary>How well nothing explains the step.</summary>
    public double Skip(int step) => _skips[step];

    /// <summary>For each symbol, how well it goes without a step of its own just before this one. The second half of a long vowel has none.</summary>
    public ReadOnlySpan<double> Unheard(int boundary) => _unheard.AsSpan(boundary * Symbols, Symbols);

    /// <summary>For each slot, the log of the time until the next likely phone over the usual time. It is 0 before a pause.</summary>
    internal static double[] Durations(PhoneSlot[] slots)
    {
        int[] likely = [.. Enumerable.Range(0, slots.Length).Where(at => slots[at].IsLikely)];
        (int Slot, long Frames)[] gaps =
        [
            .. likely
                .Zip(likely.Skip(1), (at, next) => (at, slots[next].Frame - slots[at].Frame))
                .Where(gap => gap.Item2 < SurePauseFrames),
        ];
        double usual = gaps.Select(gap => (double)gap.Frames).DefaultIfEmpty(1).Average();
        double[] durations = new double[slots.Length];
        foreach ((int slot, long frames) in gaps)
        {
            durations[slot] = Math.Log((frames + 1) / (usual + 1));
        }

        return durations;
    }

    internal static double LengthMark(PhoneSlot slot) => Math.Log((slot.Long + 0.02) / (1.02 - slot.Long));

    internal static List<(int? Slot, long Gap)> StepsOf(PhoneSlot[] slots, bool isTimed, bool betweenPauses)
    {
        List<(int?, long)> steps = [];
        long? lastPhone = null;
        foreach ((int at, PhoneSlot slot) in slots.Index())
        {
            if (slot.IsLikely)
            {
                if (isTimed && slot.Frame - lastPhone is >= LeastPauseFrames and long gap)
                {
                    steps.Add((null, gap));
                }

                lastPhone = slot.Frame;
            }

            steps.Add((at, 0));
        }

        return betweenPauses ? [.. steps, (null, LongPauseFrames)] : steps;
    }

    private void SetPause(int step, long gap)
    {
        double sureness = Math.Min(1, (gap - LeastPauseFrames + 1.0) / (SurePauseFrames - LeastPauseFrames + 1));
        _fits[step * Symbols + NameModel.Pause] = sureness;
        _skips[step] = 1 - sureness + (gap < LongPauseFrames ? PauseWithinName : PauseWithinName / 10);
    }

    private void SetSlot(int step, PhoneSlot slot, double duration, ErrorModel errors)
    {
        Span<double> guesses = stackalloc double[Symbols];
        Span<double> fits = _fits.AsSpan(step * Symbols, Symbols);
        ErrorModel.Temper(slot, errors.Temperature, guesses);
        for (int guessed = 0; guessed < Symbols; guessed++)
        {
            for (int said = 0; said < Symbols && guesses[guessed] > 0; said++)
            {
                fits[said] += guesses[guessed] * errors.Said[guessed][said];
            }
        }

        _skips[step] = fits[Phones.Silence];
        fits[NameModel.Pause] = 0;
        for (int phone = 1; phone < Symbols; phone++)
        {
            fits[phone] /= Math.Max(LeastChance, 2 * errors.Shares[phone]);
        }

        LengthWeights weights = errors.Length;
        double longRatio = Math.Exp(weights.Bias + weights.Mark * LengthMark(slot) + weights.Duration * duration);
        longRatio =
            slot.Long == PhoneSlot.UnknownLength && duration == 0
                ? 1
                : Math.Clamp(longRatio, LeastLongRatio, MostLongRatio);
        for (int vowel = Phones.A; vowel <= Phones.O; vowel++)
        {
            _unheard[(step + 1) * Symbols + vowel] += guesses[vowel] * longRatio;
        }
    }
}
