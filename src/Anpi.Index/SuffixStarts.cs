namespace Anpi.Index;

/// <summary>Which positions of a text have a suffix in the array.</summary>
public sealed class SuffixStarts
{
    // For each symbol, a bit for each one that begins a suffix after it.
    private readonly ulong[] _after = new ulong[Keyword.Alphabet];

    /// <param name="begins">From the symbol before, which is 0 at the start of a document, and the symbol itself.</param>
    public SuffixStarts(Func<int, int, bool> begins)
    {
        for (int before = 0; before < Keyword.Alphabet; before++)
        {
            for (int symbol = 1; symbol < Keyword.Alphabet; symbol++)
            {
                _after[before] |= begins(before, symbol) ? 1UL << symbol : 0;
            }
        }
    }

    internal bool Begins(int before, int symbol) => (_after[before] >> symbol & 1) != 0;

    internal bool At(ReadOnlySpan<byte> text, int position) =>
        Begins(position == 0 ? TextPage.Separator : text[position - 1], text[position]);
}
