namespace Anpi.Phonetics;

/// <summary>The words that mark where a name ends in a heard phone string.</summary>
public static class Honorifics
{
    private static readonly byte[][] Titles =
    [
        .. "s a N|s a m a|ch a N|k u N".Split('|').Select(title => Phones.Parse(title)),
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
            first = at >= 0 && (first < 0 || at < first) ? at : first;
        }

        return first;
    }
}
