using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>A word of a lexicon.</summary>
/// <param name="Token">What the n-gram knows it as: itself, or its class.</param>
/// <param name="Share">The log of its probability among that token's words.</param>
/// <param name="Hope">The log of its probability with no history, which guides the decoder until the word ends.</param>
public sealed record Headword(string Written, string Kana, int Token, float Share, float Hope);

/// <summary>Words in a tree by their sounds, breadth first, at 8 bytes a node. A long vowel is a symbol of its own.</summary>
public sealed class Lexicon(
    MappedArray<Lexicon.Node> nodes,
    MappedArray<int> endings,
    MappedArray<Lexicon.Word> words,
    MappedArray<char> text
)
{
    public const int Root = 0,
        Symbols = Phones.Count + Phones.O;
    private const float HopeSteps = 8;

    public Lexicon(MappedArrayFile tables)
        : this(tables.Next<Node>(), tables.Next<int>(), tables.Next<Word>(), tables.Next<char>()) { }

    /// <summary>The last is no node: it only ends the ranges of the one before.</summary>
    public ReadOnlySpan<Node> Nodes => nodes.Items;

    public ReadOnlySpan<Word> Words => words.Items[..^1];

    public static int PhoneOf(int symbol) => symbol >= Phones.Count ? symbol - Phones.Count + Phones.A : symbol;

    /// <summary>The symbols with the う of おう and the い of えい as length, and, if that differs, as sounds of their own.</summary>
    public static byte[][] Spellings(string kana)
    {
        PhoneSlot[] slots = Kana.Pronounce(kana);
        byte[] Spelled(IEnumerable<PhoneSlot> said, float longFrom) =>
            [
                .. said.Select(slot =>
                    (byte)(
                        slot.Long >= longFrom && Phones.IsVowel(slot.Best)
                            ? slot.Best + Phones.Count - Phones.A
                            : slot.Best
                    )
                ),
            ];
        return Array.TrueForAll(slots, slot => slot.IsLikely)
            ? [Spelled(slots, 1)]
            : [Spelled(slots.Where(slot => slot.IsLikely), 0.5f), Spelled(slots, 1)];
    }

    public static Lexicon Of(IReadOnlyList<Headword> headwords)
    {
        (byte[] Symbols, int Word)[] all =
        [
            .. headwords.SelectMany(
                (word, id) => Spellings(word.Kana).Where(symbols => symbols.Length > 0).Select(symbols => (symbols, id))
            ),
        ];
        Array.Sort(all, (a, b) =>
            a.Symbols.AsSpan().SequenceCompareTo(b.Symbols) is not 0 and int order ? order : a.Word - b.Word
        );
        List<(int Low, int High, int Depth)> ranges = [(0, all.Length, 0)];
        (List<Node> nodes, List<int> endings) = ([], []);
        for (int node = 0; node < ranges.Count; node++)
        {
            (int low, int high, int depth) = ranges[node];
            float hope =
                node == Root
                    ? 0
                    : new ArraySegment<(byte[] Symbols, int Word)>(all, low, high - low).Max(entry =>
                        headwords[entry.Word].Hope
                    );
            nodes.Add(
                new Node(
                    ranges.Count << 8 | (node == Root ? 0 : all[low].Symbols[depth - 1]),
                    endings.Count << 8 | (int)Math.Clamp(-hope * HopeSteps, 0, byte.MaxValue)
                )
            );
            for (; low < high && all[low].Symbols.Length == depth; low++)
            {
                endings.Add(all[low].Word);
            }

            for (int end = low; low < high; low = end)
            {
                while (end < high && all[end].Symbols[depth] == all[low].Symbols[depth])
                {
                    end++;
                }

                ranges.Add((low, end, depth + 1));
            }
        }

        var text = new System.Text.StringBuilder();
        List<Word> words = [];
        foreach (Headword word in headwords)
        {
            words.Add(new Word(text.Length, (ushort)word.Token, (Half)word.Share));
            text.Append(word.Written == word.Kana ? word.Kana : $"{word.Written}\t{word.Kana}");
        }

        return new Lexicon(
            MappedArrayFile.Of([.. nodes, new Node(nodes.Count << 8, endings.Count << 8)]),
            MappedArrayFile.Of(endings),
            MappedArrayFile.Of([.. words, new Word(text.Length, 0, default)]),
            MappedArrayFile.Of(text.ToString())
        );
    }

    public ReadOnlySpan<int> EndingAt(int node) => endings.Items[Nodes[node].FirstEnding..Nodes[node + 1].FirstEnding];

    public (string Written, string Kana) Text(int word) =>
        text.Items[words.Items[word].TextAt..words.Items[word + 1].TextAt].ToString().Split('\t') is var parts
            ? (parts[0], parts[^1])
            : default;

    /// <summary>The words that sound like this.</summary>
    public ReadOnlySpan<int> Homophones(string kana)
    {
        int node = Root;
        foreach (byte symbol in Spellings(kana)[0])
        {
            int end = Nodes[node + 1].FirstChild;
            for (node = Nodes[node].FirstChild; node < end && Nodes[node].Symbol != symbol; )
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
        MappedArrayFile.Write(stream, nodes.Items);
        MappedArrayFile.Write(stream, endings.Items);
        MappedArrayFile.Write(stream, words.Items);
        MappedArrayFile.Write(stream, text.Items);
    }

    public readonly struct Node(int childAndSymbol, int endingAndHope)
    {
        public int FirstChild => childAndSymbol >>> 8;

        public int Symbol => (byte)childAndSymbol;

        public int FirstEnding => endingAndHope >>> 8;

        /// <summary>The best <see cref="Headword.Hope"/> at or below it.</summary>
        public float Hope => (byte)endingAndHope / -HopeSteps;
    }

    public readonly record struct Word(int TextAt, ushort Token, Half Share);
}
