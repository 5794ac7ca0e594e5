using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// Folds the net's frames into phone slots. CTC gives each phone a peak of a frame or two among blanks; neighbouring
/// frames that name the same phones are one peak. This keeps the net's doubts at about a fiftieth of the size.
/// </summary>
internal sealed class SlotDecoder(long firstFrame)
{
    public const int MaxGuesses = 6;
    private const float MinPresence = 0.02f,
        MinGuess = 0.001f,
        SamePeakOverlap = 0.5f;
    private const int MaxVowelFrames = 20;

    private readonly float[] _peak = new float[Phones.Count];
    private readonly List<PhoneSlot> _held = [];
    private float _absence = 1,
        _strongest;
    private long _frame = firstFrame,
        _peakFrame;

    /// <summary>Every slot before this frame has been given out.</summary>
    public long Settled => Math.Min(_held.Count > 0 ? _held[0].Frame : _frame, _strongest > 0 ? _peakFrame : _frame);

    public void Push(ReadOnlySpan<float> posteriors, List<PhoneSlot> slots)
    {
        float presence = 1 - posteriors[AcousticModel.Blank] - posteriors[AcousticModel.LongMark];
        if (
            presence < MinPresence
            || Overlap(posteriors, presence) < SamePeakOverlap
            || _frame - _peakFrame > MaxVowelFrames
        )
        {
            ClosePeak();
        }

        if (presence >= MinPresence)
        {
            for (int phone = 1; phone < Phones.Count; phone++)
            {
                _peak[phone] += posteriors[phone];
            }

            _absence *= 1 - presence;
            (_strongest, _peakFrame) = presence > _strongest ? (presence, _frame) : (_strongest, _peakFrame);
        }

        // Slots wait here while a length mark may still follow them.
        int vowel = _held.FindLastIndex(slot => slot.IsLikely);
        if (vowel >= 0 && Phones.IsVowel(_held[vowel].Best))
        {
            _held[vowel] = _held[vowel] with
            {
                Long = 1 - (1 - _held[vowel].Long) * (1 - posteriors[AcousticModel.LongMark]),
            };
        }

        for (_frame++; _held.Count > 0 && _frame - _held[0].Frame > MaxVowelFrames; _held.RemoveAt(0))
        {
            slots.Add(_held[0]);
        }
    }

    public void Finish(List<PhoneSlot> slots)
    {
        ClosePeak();
        slots.AddRange(_held);
        _held.Clear();
    }

    /// <summary>The Bhattacharyya coefficient between this frame's phones and the open peak's.</summary>
    private float Overlap(ReadOnlySpan<float> posteriors, float presence)
    {
        float sum = 0,
            mass = 1e-9f;
        for (int phone = 1; phone < Phones.Count; phone++)
        {
            sum += MathF.Sqrt(_peak[phone] * posteriors[phone]);
            mass += _peak[phone];
        }

        return sum / MathF.Sqrt(mass * presence);
    }

    private void ClosePeak()
    {
        if (_strongest > 0)
        {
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
            (_absence, _strongest) = (1, 0);
        }
    }
}
