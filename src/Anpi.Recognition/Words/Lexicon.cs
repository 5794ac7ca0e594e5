using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>A word of a lexicon.</summary>
/// <param name="Token">What the n-gram knows it as: itself, or its class.</param>
/// <param name="Share">The log of its probability among that token's words.</param>
/// <param name="Hope">The log of its probability with no history, which guides the decoder until the word ends.</param>
internal sealed record Headword(string Written, string Kana, int Token, float Share, float Hope);

/// <summary>Words in a tree by their sounds, breadth first, at 8 bytes a node. A long vowel is a symbol of its own.</summary>
public sealed class Lexicon
{
    public const int Root = 0;
    public const int Symbols = Phones.Count + Phones.O;

    private readonly MappedArray<Node> _nodes;
    private readonly MappedArray<int> _endings;
    private readonly MappedArray<Word> _words;
    private readonly MappedArray<char> _text;

    internal Lexicon(MappedArray<Node> nodes, MappedArray<int> endings, MappedArray<Word> words, MappedArray<char> text)
    {
        _nodes = nodes;
        _endings = endings;
        _words = words;
        _text = text;
    }

    internal Lexicon(MappedArrayFile tables)
        : this(tables.Next<Node>(), tables.Next<int>(), tables.Next<Word>(), tables.Next<char>()) { }

    /// <summary>The last is no node: it only ends the ranges of the one before.</summary>
    public ReadOnlySpan<Node> Nodes => _nodes.Items;

    public ReadOnlySpan<Word> Words => _words.Items[..^1];

    public static int PhoneOf(int symbol) => symbol >= Phones.Count ? symbol - Phones.Count + Phones.A : symbol;

    public static int LongSymbolOf(int vowel) => Phones.Count + vowel - Phones.A;

    /// <summary>The symbols with the う of おう and the い of えい as length, and, if that differs, as sounds of their own.</summary>
    public static byte[][] Spellings(string kana)
    {
        PhoneSlot[] slots = Kana.Pronounce(kana);
        byte[] asWritten = [.. slots.Select(slot => SymbolOf(slot, longFrom: 1))];
        if (Array.TrueForAll(slots, slot => slot.IsLikely))
        {
            return [asWritten];
        }

        byte[] lengthened = [.. slots.Where(slot => slot.IsLikely).Select(slot => SymbolOf(slot, longFrom: 0.5f))];
        return [lengthened, asWritten];
    }

    internal static Lexicon Of(IReadOnlyList<Headword> headwords) => LexiconBuilder.Build(headwords);

    public ReadOnlySpan<int> EndingAt(int node) => _endings.Items[Nodes[node].FirstEnding..Nodes[node + 1].FirstEnding];

    public (string Written, string Kana) Text(int word)
    {
        int start = _words.Items[word].TextAt;
        int end = _words.Items[word + 1].TextAt;
        string[] parts = _text.Items[start..end].ToString().Split('\t');
        return (parts[0], parts[^1]);
    }

    /// <summary>The words that sound like this.</summary>
    public ReadOnlySpan<int> Homophones(string kana)
    {
        int node = Root;
        foreach (byte symbol in Spellings(kana)[0])
        {
            int end = Nodes[node + 1].FirstChild;
            node = Nodes[node].FirstChild;
            while (node < end && Nodes[node].Symbol != symbol)
            {
                node++;
            }

            if (node == end)
            {
                return [];
            }
        }

        return EndingAt(node);
    }

    public void Write(Stream stream)
    {
        MappedArrayFile.Write(stream, _nodes.Items);
        MappedArrayFile.Write(stream, _endings.Items);
        MappedArrayFile.Write(stream, _words.Items);
        MappedArrayFile.Write(stream, _text.Items);
    }

    private static byte SymbolOf(PhoneSlot slot, float longFrom)
    {
        bool isLongVowel = slot.Long >= longFrom && Phones.IsVowel(slot.Best);
        return isLongVowel ? (byte)LongSymbolOf(slot.Best) : slot.Best;
    }

    /// <summary>Each of its two numbers packs an index above one byte.</summary>
    public readonly struct Node(int firstChild, int symbol, int firstEnding, float hope)
    {
        private const int IndexShift = 8;
        private const float HopeStepsPerNat = 8;

        private readonly int _childAndSymbol = (firstChild << IndexShift) | symbol;
        private readonly int _endingAndHope = (firstEnding << IndexShift) | HopeInSteps(hope);

        public int FirstChild => _childAndSymbol >>> IndexShift;

        public int Symbol => (byte)_childAndSymbol;

        public int FirstEnding => _endingAndHope >>> IndexShift;

        /// <summary>The best <see cref="Headword.Hope"/> at or below it.</summary>
        public float Hope => (byte)_endingAndHope / -HopeStepsPerNat;

        private static int HopeInSteps(float hope) => (int)Math.Clamp(-hope * HopeStepsPerNat, 0, byte.MaxValue);
    }

    public readonly record struct Word(int TextAt, ushort Token, Half Share);
}
