using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>Collects the words of a best path, gives them their times, and joins single morae into one word.</summary>
internal sealed class WordSequence(PhoneSlot[] slots)
{
    // A phone's peak comes about this long after the phone begins.
    private const int PeakDelayMs = 40;
    private const int MaxTailMs = 100;
    private const int SentencePauseMs = WordDecoder.SentencePauseFrames * PhoneSlot.FrameMs;

    private readonly List<Word> _words = [];

    public void Add(Term term, int firstSlot, int endSlot, float confidence)
    {
        while (firstSlot < endSlot - 1 && !slots[firstSlot].IsLikely)
        {
            firstSlot++;
        }

        long previousEndMs = _words.Count > 0 ? _words[^1].EndMs : 0;
        long startMs = Math.Max(previousEndMs, PeakMs(Math.Min(firstSlot, endSlot - 1)) - PeakDelayMs);
        long nextStartMs = endSlot < slots.Length ? PeakMs(endSlot) - PeakDelayMs : long.MaxValue;
        long endMs = Math.Min(PeakMs(endSlot - 1) + MaxTailMs, nextStartMs);
        var word = new Word(term, firstSlot, endSlot, startMs, Math.Max(startMs, endMs), confidence);
        if (_words.Count > 0 && SpellOneWord(_words[^1], word))
        {
            _words[^1] = Joined(_words[^1], word);
        }
        else
        {
            _words.Add(word);
        }
    }

    public void EndSentence()
    {
        if (_words.Count > 0)
        {
            _words[^1] = _words[^1] with { EndsSentence = true };
        }
    }

    public Word[] ToArray() => [.. _words];

    private static bool SpellOneWord(Word first, Word second) =>
        first.Term.Class == Term.Spelled
        && second.Term.Class == Term.Spelled
        && !first.EndsSentence
        && second.StartMs - first.EndMs < SentencePauseMs;

    private static Word Joined(Word first, Word second)
    {
        string kana = first.Term.Kana + second.Term.Kana;
        return first with
        {
            Term = new Term(kana, kana, Term.Spelled),
            EndSlot = second.EndSlot,
            EndMs = second.EndMs,
            Confidence = Math.Min(first.Confidence, second.Confidence),
        };
    }

    private long PeakMs(int slot) => slots[Math.Clamp(slot, 0, slots.Length - 1)].Frame * PhoneSlot.FrameMs;
}
