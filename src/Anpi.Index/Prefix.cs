namespace Anpi.Index;

/// <summary>
/// A node of the suffix array seen as a tree. An entry of the array is one number: a suffix's first seven symbols, and then
/// the page of the text that it is in. So the suffixes under a node are the entries from <paramref name="First"/> to
/// <see cref="Last"/>, and a walk never reads the text. An eighth symbol would make the array a quarter larger.
/// </summary>
internal readonly record struct Prefix(ulong First, int Length)
{
    public const int MaxLength = 7;
    public const int SymbolBits = 6;
    public const int PageBits = 12;

    public static Prefix Root => default;

    public ulong Last => First + (1UL << BitsAfter(Length)) - 1;

    /// <summary>The node of the longest prefix of these symbols that an entry holds.</summary>
    public static Prefix Of(ReadOnlySpan<byte> symbols)
    {
        Prefix prefix = Root;
        foreach (byte symbol in symbols[..Math.Min(symbols.Length, MaxLength)])
        {
            prefix = prefix.Then(symbol);
        }

        return prefix;
    }

    public static int PageOf(ulong entry) => (int)(entry % (1 << PageBits));

    public Prefix Then(int symbol) => new(First | (ulong)symbol << BitsAfter(Length + 1), Length + 1);

    public byte SymbolAt(int depth) => (byte)((First >> BitsAfter(depth + 1)) % (1 << SymbolBits));

    private static int BitsAfter(int symbols) => PageBits + SymbolBits * (MaxLength - symbols);
}
