using System.Runtime.CompilerServices;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// A beam search through the lexicon trees, slot by slot. A slot is matched to a phone or skipped, and a phone may be
/// left out. It reads the stored posteriors, so old messages can be decoded again without their sound. For one thread.
/// </summary>
public sealed class WordDecoder(Decoding settings)
{
    internal const int SentencePauseFrames = 16;

    private const int BreakingPauseFrames = 26;
    private const int MaxSlots = 2000;

    // These are in nats.
    private const float AcrossPauseCost = 3;
    private const float MergedVowelCost = 0.5f;
    private const float WeakDeletionDiscount = 1.5f;

    private readonly Lattice _lattice = new();
    private readonly float[] _fits = new float[Lexicon.Symbols];
    private readonly float[] _deletionCosts = DeletionCosts(settings.Deletion);
    private readonly List<WordEnd> _ends = [];
    private Beam _old = new(settings.Width, settings.Paths);
    private Beam _new = new(settings.Width, settings.Paths);
    private Language _language = null!;

    // The long-term lexicon, and the manuscripts'.
    private Lexicon _known = null!;
    private Lexicon _listed = null!;

    public WordDecoder()
        : this(new Decoding()) { }

    /// <summary>Morae that are no known word are joined into one of the class <see cref="Term.Spelled"/>.</summary>
    public Word[] Decode(PhoneSlot[] slots, Language language)
    {
        _language = language;
        _known = language.Model.Lexicon;
        _listed = language.Adaptation?.Lexicon ?? _known;
        var words = new WordSequence(slots);
        for (int first = 0; first < slots.Length; first += MaxSlots)
        {
            int count = Math.Min(MaxSlots, slots.Length - first);
            int lastNode = Search(slots.AsSpan(first, count));
            AddBestPath(words, lastNode, first);
        }

        return words.ToArray();
    }

    private static float[] DeletionCosts(float usual) =>
        [
            .. Enumerable
                .Range(0, Lexicon.Symbols)
                .Select(symbol => Phones.IsWeak(symbol) ? usual - WeakDeletionDiscount : usual),
        ];

    private static long PauseFramesAfter(ReadOnlySpan<PhoneSlot> slots, int at)
    {
        int next = at + 1;
        while (next < slots.Length && !slots[next].IsLikely)
        {
            next++;
        }

        return next < slots.Length && slots[at].IsLikely ? slots[next].Frame - slots[at].Frame : 0;
    }

    /// <param name="slotOffset">The slot at which the lattice begins.</param>
    private void AddBestPath(WordSequence words, int lastNode, int slotOffset)
    {
        foreach ((Lattice.Arc arc, float confidence) in _lattice.Best(lastNode, WrittenForm))
        {
            if (arc.Word == Lattice.SentenceEnd)
            {
                words.EndSentence();
                continue;
            }

            int firstSlot = slotOffset + _lattice.Nodes[arc.From].Slot;
            int endSlot = slotOffset + _lattice.Nodes[arc.To].Slot;
            words.Add(TermOf(arc.Word), firstSlot, endSlot, confidence);
        }
    }

    private string WrittenForm(int word) => word == Lattice.SentenceEnd ? "" : TermOf(word).Written;

    private Term TermOf(int word)
    {
        bool isListed = word < 0;
        Lexicon lexicon = isListed ? _listed : _known;
        int id = isListed ? ~word : word;
        (string written, string kana) = lexicon.Text(id);
        return new Term(written, kana, _language.Model.ClassOf(lexicon.Words[id].Token));
    }

    private Lexicon LexiconOf(in Trail trail) => trail.IsListed ? _listed : _known;

    /// <returns>The lattice's last node.</returns>
    private int Search(ReadOnlySpan<PhoneSlot> slots)
    {
        _lattice.Nodes.Clear();
        _lattice.Arcs.Clear();
        _lattice.Nodes.Add(new Lattice.Node(History.Start, Slot: 0, Score: 0, BestArc: -1, Phones.Silence));
        _new.Clear();

        // The best path that is between words is kept whatever the beam, so that there always is a way to go on and to end.
        var between = new Boundary(Node: 0, Score: 0);
        Begin(between);
        for (int at = 0; at < slots.Length; at++)
        {
            float skip = SlotFits.Write(slots[at], _fits);
            Advance(skip);
            DeletePhones();
            _new.Narrow();

            int firstNode = _lattice.Nodes.Count;
            long pauseFrames = PauseFramesAfter(slots, at);
            EndWords(firstNode: 0, at + 1, mergedOnly: false);
            BeginWithDeletion(firstNode);
            EndWords(firstNode, at + 1, mergedOnly: true);
            if (pauseFrames >= SentencePauseFrames)
            {
                EndSentences(BoundariesFrom(firstNode), at + 1);
            }

            between = BeginWords(firstNode, between with { Score = between.Score + skip });
            if (pauseFrames >= BreakingPauseFrames)
            {
                CrossPause();
            }
        }

        EndSentences(BoundariesInBeam().Append(between).Distinct(), slots.Length);
        return _lattice.Nodes.Count - 1;
    }

    private Boundary BoundaryAt(int node) => new(node, _lattice.Nodes[node].Score);

    private IEnumerable<Boundary> BoundariesFrom(int firstNode) =>
        Enumerable.Range(firstNode, _lattice.Nodes.Count - firstNode).Select(BoundaryAt);

    private IEnumerable<Boundary> BoundariesInBeam() =>
        Enumerable
            .Range(0, _new.Count)
            .Select(n => _new[n])
            .Where(trail => trail.Node == Trail.KnownRoot)
            .Select(trail => new Boundary(trail.From, trail.Score));

    /// <summary>Begins words at each new lattice node, and on the best path between words.</summary>
    /// <returns>That path, which may now be one of the new nodes.</returns>
    private Boundary BeginWords(int firstNode, Boundary best)
    {
        for (int node = firstNode; node < _lattice.Nodes.Count; node++)
        {
            Boundary boundary = BoundaryAt(node);
            if (boundary.Score > best.Score)
            {
                best = boundary;
            }

            Begin(boundary);
        }

        Begin(best);
        return best;
    }

    private void Begin(Boundary boundary)
    {
        (int node, float score) = boundary;
        long key = _lattice.Nodes[node].History.Key;
        _new.Add(new Trail(Trail.KnownRoot, node, key, score));
        if (_language.Adaptation is not null)
        {
            _new.Add(new Trail(Trail.ListedRoot, node, key, score));
        }
    }

    /// <summary>Makes the new beam the old one, and begins an empty one.</summary>
    private void TurnBeams()
    {
        (_old, _new) = (_new, _old);
        _new.Clear();
    }

    /// <summary>A word seldom has a long pause inside it.</summary>
    private void CrossPause()
    {
        TurnBeams();
        for (int n = 0; n < _old.Count; n++)
        {
            Trail trail = _old[n];
            bool isBetweenWords = trail.TreeNode == Lexicon.Root;
            _new.Add(isBetweenWords ? trail : trail with { Score = trail.Score - AcrossPauseCost });
        }
    }

    /// <summary>Takes every path over one slot, which it either skips or matches to its next phone.</summary>
    /// <param name="skip">The score of skipping the slot.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(float skip)
    {
        TurnBeams();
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

            int complementMask = trail.ComplementMask;
            int node = trail.TreeNode;
            ReadOnlySpan<Lexicon.Node> nodes = LexiconOf(trail).Nodes;
            float withoutHope = trail.Score - settings.LanguageWeight * nodes[node].Hope;
            int endChild = nodes[node + 1].FirstChild;
            for (int child = nodes[node].FirstChild; child < endChild; child++)
            {
                float score = withoutHope + fits[nodes[child].Symbol] + settings.LanguageWeight * nodes[child].Hope;
                if (score > _new.Floor)
                {
                    _new.Add(trail with { Node = child ^ complementMask, Score = score });
                }
            }
        }
    }

    /// <summary>Lets every path leave out one phone. The paths that this adds do not leave out another.</summary>
    private void DeletePhones()
    {
        int count = _new.Count;
        for (int n = 0; n < count; n++)
        {
            Delete(_new[n], Phones.Silence);
        }
    }

    /// <param name="before">The last phone of the word before, with which a word's first vowel merges.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Delete(Trail trail, int before)
    {
        float bestWithoutMerging = trail.Score - settings.Deletion + WeakDeletionDiscount;
        if (before == Phones.Silence && bestWithoutMerging <= _new.Floor)
        {
            return;
        }

        int complementMask = trail.ComplementMask;
        int node = trail.TreeNode;
        ReadOnlySpan<Lexicon.Node> nodes = LexiconOf(trail).Nodes;
        int endChild = nodes[node + 1].FirstChild;
        for (int child = nodes[node].FirstChild; child < endChild; child++)
        {
            int symbol = nodes[child].Symbol;
            float hopeChange = settings.LanguageWeight * (nodes[child].Hope - nodes[node].Hope);
            float sound = Lexicon.PhoneOf(symbol) == before ? Merging(before) : -_deletionCosts[symbol];
            float score = trail.Score + hopeChange + sound;
            if (score > _new.Floor)
            {
                _new.Add(trail with { Node = child ^ complementMask, Score = score });
            }
        }
    }

    /// <summary>Two vowels that merge are heard as one long one, which the word before was matched to as short.</summary>
    private float Merging(int phone)
    {
        float longOverShort = Phones.IsVowel(phone) ? _fits[Lexicon.LongSymbolOf(phone)] - _fits[phone] : 0;
        return longOverShort - MergedVowelCost;
    }

    /// <summary>Begins words whose first phone has no slot.</summary>
    private void BeginWithDeletion(int firstNode)
    {
        for (int node = firstNode; node < _lattice.Nodes.Count; node++)
        {
            Lattice.Node end = _lattice.Nodes[node];
            var trail = new Trail(Trail.KnownRoot, node, end.History.Key, end.Score);
            Delete(trail, end.LastPhone);
            if (_language.Adaptation is not null)
            {
                Delete(trail with { Node = Trail.ListedRoot }, end.LastPhone);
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
            if (trail.Score <= _new.Floor || trail.From < firstNode)
            {
                continue;
            }

            Lexicon lexicon = LexiconOf(trail);
            ReadOnlySpan<int> endings = lexicon.EndingAt(trail.TreeNode);
            if (endings.IsEmpty)
            {
                continue;
            }

            Lattice.Node from = _lattice.Nodes[trail.From];
            Lexicon.Node node = lexicon.Nodes[trail.TreeNode];
            int phone = Lexicon.PhoneOf(node.Symbol);
            if (mergedOnly && phone != from.LastPhone)
            {
                continue;
            }

            float sound = trail.Score - settings.LanguageWeight * node.Hope + settings.WordBonus;
            int middleSlot = Math.Min(slot - 1, (from.Slot + slot) / 2);
            foreach (int id in endings)
            {
                Lexicon.Word word = lexicon.Words[id];
                int listed = trail.IsListed ? NGram.FirstWord + id : NGram.None;
                float logProbability = _language.Next(
                    from.History,
                    word.Token,
                    (float)word.Share,
                    listed,
                    middleSlot,
                    out History next
                );
                float score = sound + settings.LanguageWeight * logProbability;
                if (score > _new.Floor)
                {
                    var arc = new Lattice.Arc(trail.From, To: 0, id ^ trail.ComplementMask, score - from.Score);
                    _ends.Add(new WordEnd(arc, next, score, phone));
                }
            }
        }

        KeepBestEnds(slot);
    }

    private void EndSentences(IEnumerable<Boundary> boundaries, int slot)
    {
        foreach (Boundary boundary in boundaries)
        {
            Lattice.Node from = _lattice.Nodes[boundary.Node];
            float score = boundary.Score + SentenceEndScore(from.History, slot);
            var arc = new Lattice.Arc(boundary.Node, To: 0, Lattice.SentenceEnd, score - from.Score);
            _ends.Add(new WordEnd(arc, History.Start, score, Phones.Silence));
        }

        KeepBestEnds(slot);
    }

    private float SentenceEndScore(in History history, int slot)
    {
        bool hasNoWords = history.Last == NGram.Start;
        if (hasNoWords)
        {
            return 0;
        }

        return settings.LanguageWeight * _language.Next(history, NGram.End, share: 0, NGram.End, slot - 1, out _);
    }

    /// <summary>Makes a lattice node for each of the best histories among the waiting word ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepBestEnds(int slot)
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

    /// <summary>A path that is between words, and the lattice node of its last word.</summary>
    private readonly record struct Boundary(int Node, float Score);

    /// <summary>A word that has ended. Its arc leads nowhere until a lattice node is made for it.</summary>
    private readonly record struct WordEnd(Lattice.Arc Arc, History History, float Score, int LastPhone);
}
