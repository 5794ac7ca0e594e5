using System.Text;

namespace Anpi.Recognition;

/// <summary>Lays headwords out as a <see cref="Lexicon"/>. Once the spellings are sorted, a node is a range of them.</summary>
internal static class LexiconBuilder
{
    public static Lexicon Build(IReadOnlyList<Headword> headwords)
    {
        (List<Lexicon.Node> nodes, List<int> endings) = Tree(SortedSpellings(headwords));
        (List<Lexicon.Word> words, string text) = Texts(headwords);
        return new Lexicon(
            MappedArrayFile.Of(nodes),
            MappedArrayFile.Of(endings),
            MappedArrayFile.Of(words),
            MappedArrayFile.Of(text)
        );
    }

    private static Spelling[] SortedSpellings(IReadOnlyList<Headword> headwords)
    {
        Spelling[] spellings = [.. headwords.SelectMany(SpellingsOf)];
        Array.Sort(spellings, BySymbolsThenWord);
        return spellings;
    }

    private static IEnumerable<Spelling> SpellingsOf(Headword word, int number) =>
        Lexicon
            .Spellings(word.Kana)
            .Where(symbols => symbols.Length > 0)
            .Select(symbols => new Spelling(symbols, number, word.Hope));

    private static int BySymbolsThenWord(Spelling a, Spelling b)
    {
        int order = a.Symbols.AsSpan().SequenceCompareTo(b.Symbols);
        return order != 0 ? order : a.Word - b.Word;
    }

    private static (List<Lexicon.Node> Nodes, List<int> Endings) Tree(Spelling[] spellings)
    {
        List<Lexicon.Node> nodes = [];
        List<int> endings = [];
        List<Branch> branches = [new Branch(0, spellings.Length, Depth: 0)];
        for (int node = 0; node < branches.Count; node++)
        {
            (int start, int end, int depth) = branches[node];
            bool isRoot = node == Lexicon.Root;
            int symbol = isRoot ? 0 : spellings[start].Symbols[depth - 1];
            float hope = isRoot
                ? 0
                : new ArraySegment<Spelling>(spellings, start, end - start).Max(below => below.Hope);
            nodes.Add(new Lexicon.Node(firstChild: branches.Count, symbol, firstEnding: endings.Count, hope));

            // The spellings that end at this node sort before those that go on.
            while (start < end && spellings[start].Symbols.Length == depth)
            {
                endings.Add(spellings[start].Word);
                start++;
            }

            AddChildren(branches, spellings, new Branch(start, end, depth));
        }

        // One more node ends the ranges of the last.
        nodes.Add(new Lexicon.Node(firstChild: nodes.Count, symbol: 0, firstEnding: endings.Count, hope: 0));
        return (nodes, endings);
    }

    /// <summary>Divides a branch by the next symbol of its spellings.</summary>
    private static void AddChildren(List<Branch> branches, Spelling[] spellings, Branch parent)
    {
        int start = parent.Start;
        while (start < parent.End)
        {
            byte symbol = spellings[start].Symbols[parent.Depth];
            int end = start;
            while (end < parent.End && spellings[end].Symbols[parent.Depth] == symbol)
            {
                end++;
            }

            branches.Add(new Branch(start, end, parent.Depth + 1));
            start = end;
        }
    }

    private static (List<Lexicon.Word> Words, string Text) Texts(IReadOnlyList<Headword> headwords)
    {
        List<Lexicon.Word> words = [];
        var text = new StringBuilder();
        foreach (Headword word in headwords)
        {
            words.Add(new Lexicon.Word(text.Length, (ushort)word.Token, (Half)word.Share));
            text.Append(word.Written == word.Kana ? word.Kana : $"{word.Written}\t{word.Kana}");
        }

        // One more word ends the text of the last.
        words.Add(new Lexicon.Word(text.Length, Token: 0, Share: default));
        return (words, text.ToString());
    }

    private readonly record struct Spelling(byte[] Symbols, int Word, float Hope);

    /// <summary>The spellings that share their first <paramref name="Depth"/> symbols.</summary>
    private readonly record struct Branch(int Start, int End, int Depth);
}
