using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// Folds the net's frames into phone slots. CTC gives each phone a peak of a frame or two among blanks; neighbouring
/// frames that name the same phones are one peak. This keeps the net's doubts at about a fiftieth of the size.
/// </summary>
internal sealed class SlotDecoder(long firstFrame)
{
    public const int MaxGuesses = 6;
    private const float MinPresence = 0.02f;
    private const float MinGuess = 0.001f;
    private const float SamePeakOverlap = 0.5f;
    private const int MaxVowelFrames = 20;

    private readonly float[] _peak = new float[Phones.Count];
    private readonly List<PhoneSlot> _held = [];
    private float _absence = 1;
    private float _strongest;
    private long _frame = firstFrame;
    private long _peakFrame;

    /// <summary>Every slot before this frame has been given out.</summary>
    public long Settled
    {
        get
        {
            long firstHeld = _held.Count > 0 ? _held[0].Frame : _frame;
            long openPeak = HasOpenPeak ? _peakFrame : _frame;
            return Math.Min(firstHeld, openPeak);
        }
    }

    private bool HasOpenPeak => _strongest > 0;

    public void Push(ReadOnlySpan<float> posteriors, List<PhoneSlot> slots)
    {
        float presence = 1 - posteriors[AcousticModel.Blank] - posteriors[AcousticModel.LongMark];
        bool endsPeak =
            presence < MinPresence
            || Overlap(posteriors, presence) < SamePeakOverlap
            || _frame - _peakFrame > MaxVowelFrames;
        if (endsPeak)
        {
            ClosePeak();
        }

        if (presence >= MinPresence)
        {
            AddToPeak(posteriors, presence);
        }

        LengthenLastVowel(posteriors[AcousticModel.LongMark]);
        _frame++;
        ReleaseSettled(slots);
    }

    public void Finish(List<PhoneSlot> slots)
    {
        ClosePeak();
        slots.AddRange(_held);
        _held.Clear();
    }

    private void AddToPeak(ReadOnlySpan<float> posteriors, float presence)
    {
        for (int phone = 1; phone < Phones.Count; phone++)
        {
            _peak[phone] += posteriors[phone];
        }

        _absence *= 1 - presence;
        if (presence > _strongest)
        {
            _strongest = presence;
            _peakFrame = _frame;
        }
    }

    private void LengthenLastVowel(float longMark)
    {
        int last = _held.FindLastIndex(slot => slot.IsLikely);
        if (last >= 0 && Phones.IsVowel(_held[last].Best))
        {
            float staysShort = (1 - _held[last].Long) * (1 - longMark);
            _held[last] = _held[last] with { Long = 1 - staysShort };
        }
    }

    /// <summary>Slots are held for as long as a length mark may still follow them.</summary>
    private void ReleaseSettled(List<PhoneSlot> slots)
    {
        while (_held.Count > 0 && _frame - _held[0].Frame > MaxVowelFrames)
        {
            slots.Add(_held[0]);
            _held.RemoveAt(0);
        }
    }

    /// <summary>The Bhattacharyya coefficient between this frame's phones and the open peak's.</summary>
    private float Overlap(ReadOnlySpan<float> posteriors, float presence)
    {
        float sum = 0;
        float mass = 1e-9f;
        for (int phone = 1; phone < Phones.Count; phone++)
        {
            sum += MathF.Sqrt(_peak[phone] * posteriors[phone]);
            mass += _peak[phone];
        }

        return sum / MathF.Sqrt(mass * presence);
    }

    private void ClosePeak()
    {
        if (!HasOpenPeak)
        {
            return;
        }

        float scale = (1 - _absence) / _peak.Sum();
        Guess[] guesses =
        [
            .. _peak
                .Select((mass, phone) => new Guess((byte)phone, mass * scale))
                .OrderByDescending(guess => guess.Probability)
                .Take(MaxGuesses)
                .Where((guess, rank) => rank == 0 || guess.Probability >= MinGuess),
        ];
        _held.Add(new PhoneSlot(_peakFrame, guesses, 0));
        Array.Clear(_peak);
        _absence = 1;
        _strongest = 0;
    }
}
