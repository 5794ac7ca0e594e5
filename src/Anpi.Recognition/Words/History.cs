namespace Anpi.Recognition;

/// <summary>The last two words, as the long-term model's tokens and as the manuscripts' words, and their run in a manuscript.</summary>
internal readonly record struct History(int Older, int Last, int OlderWord, int LastWord, ManuscriptRun Run)
{
    private const long HashMultiplier = 0x9E3779B1;

    public static History Start => new(NGram.None, NGram.Start, NGram.None, NGram.Start, default);

    /// <summary>Paths with the same key go on alike, so only the best is kept.</summary>
    public long Key => ((long)Older << 48) ^ ((long)Last << 32) ^ (OlderWord * HashMultiplier) ^ LastWord;
}
