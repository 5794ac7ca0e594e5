using Anpi.Phonetics;

namespace Anpi.Training;

/// <summary>
/// Slots for text that was never spoken, spliced from those that the net gave the same phones in the same company. It
/// brings the net's errors to far more wordings than there is time to synthesise.
/// </summary>
internal sealed class SplicedSpeech
{
    // A context is used when it has been heard this often.
    private const int LeastExamples = 8;
    private const int MaxPhoneFrames = 20;

    // The synthetic voices are easy for the net, so an item may take for each phone the worst of several draws.
    private static readonly int[] Draws = [1, 1, 2, 3, 5, 8];

    private readonly Dictionary<string, List<Piece>> _pieces = [];
    private readonly Random _random = new(1);
    private int _draws = 1;

    public SplicedSpeech(IEnumerable<TruePhrase> phrases)
    {
        foreach (TruePhrase phrase in phrases)
        {
            Learn(phrase);
        }
    }

    public TruePhrase Say(string role, string pause, string text)
    {
        if (pause == "item")
        {
            _draws = Draws[_random.Next(Draws.Length)];
        }

        string kana = string.Concat(Term.Sentences(text).SelectMany(sentence => sentence).Select(term => term.Kana));
        byte[] phones = PhoneSlot.BestPhones(Kana.Pronounce(kana));
        List<PhoneSlot> slots = [];
        long frame = 0;
        for (int at = 0; at < phones.Length; at++)
        {
            List<Piece>? choices = Contexts(phones, at)
                .Select(_pieces.GetValueOrDefault)
                .FirstOrDefault(found => found?.Count >= LeastExamples);
            Piece piece = choices is null ? new Piece([], Frames: 3) : Worst(choices, phones[at]);
            // The guesses are copied, because a stretch's words are remembered by the identity of its first ones.
            slots.AddRange(piece.Slots.Select(slot => new PhoneSlot(frame + slot.Frame, [.. slot.Guesses], slot.Long)));
            frame += piece.Frames;
        }

        return new TruePhrase(role, pause, Phones.Spell(phones), Start: -1, End: frame, [.. slots]);
    }

    private static string[] Contexts(byte[] phones, int at)
    {
        byte before = phones.ElementAtOrDefault(at - 1);
        byte after = phones.ElementAtOrDefault(at + 1);
        return [$"{before} {phones[at]} {after}", $"{phones[at]} {after}", $"{phones[at]}"];
    }

    private Piece Worst(List<Piece> choices, byte phone)
    {
        float Sureness(Piece piece) =>
            piece.Slots is [var slot, ..] ? Array.Find(slot.Guesses, guess => guess.Phone == phone).Probability : 0;
        return Enumerable.Range(0, _draws).Select(_ => choices[_random.Next(choices.Count)]).MinBy(Sureness)!;
    }

    private void Learn(TruePhrase phrase)
    {
        List<AlignedPhone> path = SlotAlignment.Of(SlotAlignment.Parse(phrase.Phones), phrase.Slots);
        int[] said = [.. Enumerable.Range(0, path.Count).Where(step => path[step].Said != Phones.Silence), path.Count];
        byte[] phones = [.. said[..^1].Select(step => path[step].Said)];
        IEnumerable<PhoneSlot> SlotsIn(Range steps) =>
            path.Take(steps).Select(step => step.Slot).OfType<int>().Select(slot => phrase.Slots[slot]);
        for (int at = 0; at < phones.Length; at++)
        {
            PhoneSlot[] own = [.. SlotsIn(said[at]..said[at + 1])];
            long next = SlotsIn(said[at + 1]..).Select(slot => slot.Frame).FirstOrDefault(phrase.End);
            long start = own.Length > 0 ? own[0].Frame : next;
            long frames = own.Length > 0 ? Math.Max(own[^1].Frame + 1, next) - start : 0;
            if (frames > MaxPhoneFrames)
            {
                continue;
            }

            var piece = new Piece([.. own.Select(slot => slot with { Frame = slot.Frame - start })], frames);
            foreach (string context in Contexts(phones, at))
            {
                _pieces.TryAdd(context, []);
                _pieces[context].Add(piece);
            }
        }
    }

    /// <summary>A phone's slot, if it got one, and any stray slots after it. Their frames count from the first.</summary>
    private sealed record Piece(PhoneSlot[] Slots, long Frames);
}
