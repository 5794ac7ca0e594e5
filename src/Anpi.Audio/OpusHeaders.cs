using System.Text;

namespace Anpi.Audio;

/// <summary>The two packets that begin an Ogg Opus stream (RFC 7845, section 5).</summary>
internal static class OpusHeaders
{
    /// <summary>Granules count samples at 48 kHz, whatever the rate of the sound.</summary>
    public const int GranulesPerSample = 48_000 / Sound.Rate;

    // The places of the first packet's fields, in bytes.
    private const int VersionAt = 8;
    private const int ChannelsAt = 9;
    private const int PreSkipAt = 10;
    private const int RateAt = 12;
    private const int MappingFamilyAt = 18;
    private const int HeadBytes = 19;

    private const int VendorField = 0;
    private const int CommentCountField = 1;

    private static ReadOnlySpan<byte> HeadMagic => "OpusHead"u8;

    private static ReadOnlySpan<byte> TagsMagic => "OpusTags"u8;

    public static bool HasPlainMapping(ReadOnlySpan<byte> head) => IsHead(head) && head[MappingFamilyAt] == 0;

    public static bool IsMonoOrStereo(ReadOnlySpan<byte> head) => IsHead(head) && Channels(head) is 1 or 2;

    public static int Channels(ReadOnlySpan<byte> head) => head[ChannelsAt];

    /// <summary>How many decoded samples come before the sound begins.</summary>
    public static int PreSkipSamples(ReadOnlySpan<byte> head) =>
        BitConverter.ToUInt16(head[PreSkipAt..]) / GranulesPerSample;

    public static byte[] MonoHead(int preSkipSamples)
    {
        byte[] head = new byte[HeadBytes];
        HeadMagic.CopyTo(head);
        head[VersionAt] = 1;
        head[ChannelsAt] = 1;
        BitConverter.GetBytes((short)(preSkipSamples * GranulesPerSample)).CopyTo(head, PreSkipAt);
        BitConverter.GetBytes(Sound.Rate).CopyTo(head, RateAt);
        return head;
    }

    public static byte[] Tags(IEnumerable<KeyValuePair<string, string>> tags)
    {
        string[] comments = [.. tags.Select(tag => $"{tag.Key}={tag.Value}")];
        return
        [
            .. TagsMagic,
            .. WithLength("Anpi"),
            .. BitConverter.GetBytes(comments.Length),
            .. comments.SelectMany(WithLength),
        ];
    }

    /// <summary>The packet holds the vendor's name, the number of comments, and the comments. Each text follows its length.</summary>
    public static Dictionary<string, string> ParseTags(ReadOnlySpan<byte> packet)
    {
        var tags = new Dictionary<string, string>();
        if (!packet.StartsWith(TagsMagic))
        {
            return tags;
        }

        ReadOnlySpan<byte> rest = packet[TagsMagic.Length..];
        for (int field = VendorField; rest.Length >= sizeof(uint); field++)
        {
            uint number = BitConverter.ToUInt32(rest);
            rest = rest[sizeof(uint)..];
            if (field == CommentCountField)
            {
                continue;
            }

            int length = (int)Math.Min(number, rest.Length);
            string text = Encoding.UTF8.GetString(rest[..length]);
            rest = rest[length..];
            if (field != VendorField && text.Split('=', 2) is [string key, string value])
            {
                tags[key] = value;
            }
        }

        return tags;
    }

    private static bool IsHead(ReadOnlySpan<byte> packet) => packet.Length >= HeadBytes && packet.StartsWith(HeadMagic);

    private static byte[] WithLength(string text) =>
        [.. BitConverter.GetBytes(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];
}
