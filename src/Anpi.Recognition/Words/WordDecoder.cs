using System.Runtime.CompilerServices;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>How the decoder weighs and prunes, in nats. The defaults gave the fewest word errors for their time on held-out speakers.</summary>
/// <param name="Deletion">For a phone that has no slot.</param>
/// <param name="WordEnds">The most histories that go on from one slot.</param>
public sealed record Decoding(
    float LanguageWeight = 0.9f,
    float WordBonus = 0,
    float Deletion = 5.5f,
    float Width = 12.5f,
    int Paths = 300,
    int WordEnds = 8
);

/// <summary>
/// A beam search through the lexicon trees, slot by slot. A slot is matched to a phone or skipped, and a phone may be
/// left out. It reads the stored posteriors, so old messages can be decoded again without their sound. For one thread.
/// </summary>
public sealed class WordDecoder(Decoding settings)
{
    private const int MaxSlots = 2000,
        SentencePause = 16,
        BreakingPause = 26;
    private const float AcrossPause = 3,
        MergedVowel = 0.5f,
        WeakDeletion = 1.5f;

    private readonly Lattice _lattice = new();
    private readonly float[] _fits = new float[Lexicon.Symbols],
        _deletions =

        [
            .. Enumerable
                .Range(0, Lexicon.Symbols)
                .Select(symbol => settings.Deletion - (Phones.IsWeak(symbol) ? WeakDeletion : 0)),
        ];
    private readonly List<(Lattice.Arc Arc, History History, float Score, int Phone)> _ends = [];
    private Beam _old = new(settings.Width, settings.Paths),
        _new = new(settings.Width, settings.Paths);
    private Language _language = null!;
    private Lexicon _known = null!,
        _listed = null!;

    public WordDecoder()
        : this(new Decoding()) { }

    /// <summary>Morae that are no known word are joined into one of the class <see cref="Term.Spelled"/>.</summary>
    public Word[] Decode(PhoneSlot[] slots, Language language)
    {
        (_language, _known, _listed) = (
            language,
            language.Model.Lexicon,
            language.Adaptation?.Lexicon ?? language.Model.Lexicon
        );
        List<Word> words = [];
        for (int first = 0; first < slots.Length; first += MaxSlots)
        {
            int end = Search(slots.AsSpan(first, Math.Min(MaxSlots, slots.Length - first)));
            foreach (
                (Lattice.Arc arc, float confidence) in _lattice.Best(end, word =>
                    word == Lattice.SentenceEnd ? "" : TermOf(word).Written
                )
            )
            {
                Append(
                    words,
                    slots,
                    arc.Word,
                    first + _lattice.Nodes[arc.From].Slot,
                    first + _lattice.Nodes[arc.To].Slot,
                    confidence
                );
            }
        }

        return [.. words];
    }

    private static long PauseAfter(ReadOnlySpan<PhoneSlot> slots, int at)
    {
        int next = at + 1;
        while (next < slots.Length && !slots[next].IsLikely)
        {
            next++;
        }

        return next < slots.Length && slots[at].IsLikely ? slots[next].Frame - slots[at].Frame : 0;
    }

    private void Append(List<Word> words, PhoneSlot[] slots, int word, int first, int end, float confidence)
    {
        if (word == Lattice.SentenceEnd)
        {
            words.AddRange(words.Count > 0 ? [Pop() with { EndsSentence = true }] : []);
            return;
        }

        while (first < end - 1 && !slots[first].IsLikely)
        {
            first++;
        }

        // A phone's peak comes about 40 ms after it begins.
        long Ms(int slot) => slots[Math.Clamp(slot, 0, slots.Length - 1)].Frame * PhoneSlot.FrameMs;
        long start = Math.Max(words.Count > 0 ? words[^1].EndMs : 0, Ms(Math.Min(first, end - 1)) - 40);
        var next = new Word(
            TermOf(word),
            first,
            end,
            start,
            Math.Max(start, Math.Min(Ms(end - 1) + 100, end < slots.Length ? Ms(end) - 40 : long.MaxValue)),
            confidence
        );
        if (
            next.Term.Class == Term.Spelled
            && words is [.., { Term.Class: Term.Spelled, EndsSentence: false } last]
            && next.StartMs - last.EndMs < SentencePause * PhoneSlot.FrameMs
        )
        {
            string kana = Pop().Term.Kana + next.Term.Kana;
            next = last with
            {
                Term = new Term(kana, kana, Term.Spelled),
                EndSlot = end,
                EndMs = next.EndMs,
                Confidence = Math.Min(last.Confidence, confidence),
            };
        }

        words.Add(next);

        Word Pop()
        {
            Word last = words[^1];
            words.RemoveAt(words.Count - 1);
            return last;
        }
    }

    private Term TermOf(int word)
    {
        (Lexicon lexicon, int id) = word < 0 ? (_listed, ~word) : (_known, word);
        (string written, string kana) = lexicon.Text(id);
        return new Term(written, kana, _language.Model.ClassOf(lexicon.Words[id].Token));
    }

    /// <returns>The lattice's last node.</returns>
    private int Search(ReadOnlySpan<PhoneSlot> slots)
    {
        _lattice.Nodes.Clear();
        _lattice.Arcs.Clear();
        _lattice.Nodes.Add(new Lattice.Node(History.Start, 0, 0, -1, Phones.Silence));
        _new.Clear();
        Begin(0, 0);
        // The best path that is between words, whatever the beam, so that there always is a way to go on and to end.
        (int Node, float Score) between = (0, 0);
        for (int at = 0; at < slots.Length; at++)
        {
            (_old, _new) = (_new, _old);
            float skip = SlotFits.Write(slots[at], _fits);
            Advance(skip);
            for (int n = 0, count = _new.Count; n < count; n++)
            {
                Delete(_new[n], Phones.Silence);
            }

            _new.Narrow();
            int firstNode = _lattice.Nodes.Count;
            long pause = PauseAfter(slots, at);
            between.Score += skip;
            EndWords(0, at + 1, mergedOnly: false);
            StartWords(firstNode);
            EndWords(firstNode, at + 1, mergedOnly: true);
            if (pause >= SentencePause)
            {
                EndSentences(
                    Enumerable
                        .Range(firstNode, _lattice.Nodes.Count - firstNode)
                        .Select(node => (node, _lattice.Nodes[node].Score)),
                    at + 1
                );
            }

            for (int node = firstNode; node < _lattice.Nodes.Count; node++)
            {
                between = _lattice.Nodes[node].Score > between.Score ? (node, _lattice.Nodes[node].Score) : between;
                Begin(node, _lattice.Nodes[node].Score);
            }

            Begin(between.Node, between.Score);
            if (pause >= BreakingPause)
            {
                Cross();
            }
        }

        EndSentences(
            Enumerable
                .Range(0, _new.Count)
                .Select(n => _new[n])
                .Where(trail => trail.Node == Lexicon.Root)
                .Select(trail => (trail.From, trail.Score))
                .Append(between)
                .Distinct(),
            slots.Length
        );
        return _lattice.Nodes.Count - 1;
    }

    private void Begin(int node, float score)
    {
        long key = _lattice.Nodes[node].History.Key;
        _new.Add(new Trail(Lexicon.Root, node, key, score));
        if (_language.Adaptation is not null)
        {
            _new.Add(new Trail(~Lexicon.Root, node, key, score));
        }
    }

    /// <summary>A word seldom has a long pause inside it.</summary>
    private void Cross()
    {
        (_old, _new) = (_new, _old);
        _new.Clear();
        for (int n = 0; n < _old.Count; n++)
        {
            _new.Add(
                _old[n].Node is Lexicon.Root or ~Lexicon.Root
                    ? _old[n]
                    : _old[n] with
                    {
                        Score = _old[n].Score - AcrossPause,
                    }
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(float skip)
    {
        _new.Clear();
        for (int n = 0; n < _old.Count; n++)
        {
            _new.Expect(_old[n].Score + skip);
        }

        float[] fits = _fits;
        for (int n = 0; n < _old.Count; n++)
        {
            ref readonly Trail trail = ref _old[n];
            if (trail.Score <= _old.Floor)
            {
                continue;
            }

            if (trail.Score + skip > _new.Floor)
            {
                _new.Add(trail with { Score = trail.Score + skip });
            }

            // All ones for the manuscripts' tree, so that an exclusive or takes the complement.
            int flip = trail.Node >> 31,
                node = trail.Node ^ flip;
            ReadOnlySpan<Lexicon.Node> nodes = (flip == 0 ? _known : _listed).Nodes;
            float bare = trail.Score - settings.LanguageWeight * nodes[node].Hope;
            for (int child = nodes[node].FirstChild, end = nodes[node + 1].FirstChild; child < end; child++)
            {
                float score = bare + fits[nodes[child].Symbol] + settings.LanguageWeight * nodes[child].Hope;
                if (score > _new.Floor)
                {
                    _new.Add(trail with { Node = child ^ flip, Score = score });
                }
            }
        }
    }

    /// <param name="before">The last phone of the word before, with which a word's first vowel merges.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Delete(Trail trail, int before)
    {
        if (before == Phones.Silence && trail.Score - settings.Deletion + WeakDeletion <= _new.Floor)
        {
            return;
        }

        int flip = trail.Node >> 31,
            node = trail.Node ^ flip;
        ReadOnlySpan<Lexicon.Node> nodes = (flip == 0 ? _known : _listed).Nodes;
        for (int child = nodes[node].FirstChild, end = nodes[node + 1].FirstChild; child < end; child++)
        {
            int symbol = nodes[child].Symbol;
            float score =
                trail.Score
                + settings.LanguageWeight * (nodes[child].Hope - nodes[node].Hope)
                + (Lexicon.PhoneOf(symbol) == before ? Merging(before) : -_deletions[symbol]);
            if (score > _new.Floor)
            {
                _new.Add(trail with { Node = child ^ flip, Score = score });
            }
        }
    }

    /// <summary>Two vowels that merge are heard as one long one, which the word before was matched to as short.</summary>
    private float Merging(int phone) =>
        (Phones.IsVowel(phone) ? _fits[Phones.Count + phone - Phones.A] - _fits[phone] : 0) - MergedVowel;

    /// <summary>Begins words whose first phone has no slot.</summary>
    private void StartWords(int firstNode)
    {
        for (int node = firstNode; node < _lattice.Nodes.Count; node++)
        {
            Lattice.Node end = _lattice.Nodes[node];
            for (int flip = 0; flip >= (_language.Adaptation is null ? 0 : -1); flip--)
            {
                Delete(new Trail(Lexicon.Root ^ flip, node, end.History.Key, end.Score), end.LastPhone);
            }
        }
    }

    /// <param name="firstNode">Only words that began at this lattice node or later.</param>
    /// <param name="mergedOnly">Only words that are one vowel, merged with the one before: the を of ことを.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndWords(int firstNode, int slot, bool mergedOnly)
    {
        for (int n = 0; n < _new.Count; n++)
        {
            ref readonly Trail trail = ref _new[n];
            int flip = trail.Node >> 31,
                node = trail.Node ^ flip;
            Lexicon lexicon = flip == 0 ? _known : _listed;
            if (trail.Score <= _new.Floor || trail.From < firstNode || lexicon.EndingAt(node).IsEmpty)
            {
                continue;
            }

            Lattice.Node from = _lattice.Nodes[trail.From];
            int phone = Lexicon.PhoneOf(lexicon.Nodes[node].Symbol);
            float sound = trail.Score - settings.LanguageWeight * lexicon.Nodes[node].Hope + settings.WordBonus;
            foreach (int id in mergedOnly && phone != from.LastPhone ? [] : lexicon.EndingAt(node))
            {
                Lexicon.Word word = lexicon.Words[id];
                float score =
                    sound
                    + settings.LanguageWeight
                        * _language.Next(
                            from.History,
                            word.Token,
                            (float)word.Share,
                            flip == 0 ? NGram.None : NGram.FirstWord + id,
                            Math.Min(slot - 1, (from.Slot + slot) / 2),
                            out History next
                        );
                if (score > _new.Floor)
                {
                    _ends.Add((new Lattice.Arc(trail.From, 0, id ^ flip, score - from.Score), next, score, phone));
                }
            }
        }

        Keep(slot);
    }

    private void EndSentences(IEnumerable<(int Node, float Score)> ends, int slot)
    {
        foreach ((int node, float before) in ends)
        {
            Lattice.Node from = _lattice.Nodes[node];
            float score =
                before
                + (
                    from.History.Last == NGram.Start
                        ? 0
                        : settings.LanguageWeight
                            * _language.Next(from.History, NGram.End, 0, NGram.End, slot - 1, out _)
                );
            _ends.Add(
                (
                    new Lattice.Arc(node, 0, Lattice.SentenceEnd, score - from.Score),
                    History.Start,
                    score,
                    Phones.Silence
                )
            );
        }

        Keep(slot);
    }

    /// <summary>Makes a lattice node for each of the best histories among the waiting word ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int slot)
    {
        int first = _lattice.Nodes.Count;
        _ends.Sort(static (a, b) => b.Score.CompareTo(a.Score));
        foreach ((Lattice.Arc arc, History history, float score, int phone) in _ends)
        {
            int node = first;
            while (node < _lattice.Nodes.Count && _lattice.Nodes[node].History.Key != history.Key)
            {
                node++;
            }

            if (node < first + settings.WordEnds)
            {
                if (node == _lattice.Nodes.Count)
                {
                    _lattice.Nodes.Add(new Lattice.Node(history, slot, score, _lattice.Arcs.Count, phone));
                }

                _lattice.Arcs.Add(arc with { To = node });
            }
        }

        _ends.Clear();
    }
}
