namespace Anpi.Audio;

/// <summary>
/// Finds files that were appended to another, by their headers. Sizes are not followed, since a capture that broke
/// off leaves them wrong. Each test covers about 64 bits, so sound does not pass it by chance.
/// </summary>
internal static class FileHeaders
{
    private const int WindowBytes = 1 << 16;

    // The longest look is at the header of an Ogg page with all its lacing.
    private const int LookBytes = 300;
    private const int OggLacingAt = 27;

    private static readonly Kind Wav = new([.. "RIFF"u8], MarkAt: 0, head => WavReader.Recognises(head));
    private static readonly Kind Ogg = new([.. "OggS\0\u0002"u8, .. new byte[8]], MarkAt: 0, _ => true);
    private static readonly Kind Flac = new([.. "fLaC"u8], MarkAt: 0, head => head[4..] is [0 or 0x80, 0, 0, 34, ..]);
    private static readonly Kind Mp4 = new([.. "ftyp"u8], MarkAt: 4, head => head is [0, 0, 0, >= 16 and <= 64, ..]);

    private delegate bool HeadTest(ReadOnlySpan<byte> head);

    /// <returns>The places of the headers after the first, in order.</returns>
    public static List<long> Joins(Stream file, ReadOnlySpan<byte> head)
    {
        // Other containers may hold these headers within them, as Ogg holds FLAC's.
        Kind[] kinds = head switch
        {
            _ when Wav.Begins(head) || Ogg.Begins(head) => [Wav, Ogg],
            _ when Flac.Begins(head) => [Flac, Wav, Ogg],
            _ when Mp4.Begins(head) => [Mp4],
            _ => [],
        };
        return [.. kinds.SelectMany(kind => Places(file, kind)).Where(place => place > 0).Order()];
    }

    private static List<long> Places(Stream file, Kind kind)
    {
        List<long> places = [];
        long endOfLastPage = -1;
        byte[] window = new byte[WindowBytes + LookBytes];
        for (long start = 0; start < file.Length; start += WindowBytes)
        {
            file.Position = start;
            int count = file.ReadAtLeast(window, window.Length, throwOnEndOfStream: false);
            window.AsSpan(count).Clear();
            for (int at = kind.Next(window, 0); at < WindowBytes; at = kind.Next(window, at + 1))
            {
                // Ogg streams that play together have their first pages side by side.
                if (start + at != endOfLastPage)
                {
                    places.Add(start + at);
                }

                if (kind == Ogg)
                {
                    endOfLastPage = start + at + OggPageBytes(window.AsSpan(at));
                }
            }
        }

        return places;
    }

    private static int OggPageBytes(ReadOnlySpan<byte> page)
    {
        byte[] lacing = [.. page.Slice(OggLacingAt, page[OggLacingAt - 1])];
        return OggLacingAt + lacing.Length + lacing.Sum(size => size);
    }

    /// <summary>A header has its mark at a fixed place, and passes a further test.</summary>
    private sealed record Kind(byte[] Mark, int MarkAt, HeadTest Confirms)
    {
        public bool Begins(ReadOnlySpan<byte> head) => head[MarkAt..].StartsWith(Mark) && Confirms(head);

        /// <returns>The place of the next header, or the window's length.</returns>
        public int Next(ReadOnlySpan<byte> window, int from)
        {
            while (true)
            {
                int distance = window[(from + MarkAt)..].IndexOf(Mark);
                if (distance < 0)
                {
                    return window.Length;
                }

                if (Confirms(window[(from + distance)..]))
                {
                    return from + distance;
                }

                from += distance + 1;
            }
        }
    }
}
