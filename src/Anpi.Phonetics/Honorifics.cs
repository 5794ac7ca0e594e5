namespace Anpi.Phonetics;

/// <summary>The words that mark where a name ends in a heard phone string.</summary>
public static class Honorifics
{
    public const int LongestTitle = 4;

    private static readonly byte[][] Titles =
    [
        Phones.Parse("s a N"),
        Phones.Parse("s a m a"),
        Phones.Parse("ch a N"),
        Phones.Parse("k u N"),
    ];

    /// <summary>さんから, which follows the sender's name near the start of a message.</summary>
    public static readonly byte[] Sender = Phones.Parse("s a N k a r a");

    /// <summary>The place of the first さん, 様, ちゃん or くん, or -1.</summary>
    public static int IndexIn(ReadOnlySpan<byte> phones)
    {
        int first = -1;
        foreach (byte[] title in Titles)
        {
            int at = phones.IndexOf(title);
            if (at >= 0 && (first < 0 || at < first))
            {
                first = at;
            }
        }

        return first;
    }
}
