using System.IO.MemoryMappedFiles;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>
/// ENAMDICT or KANJIDIC: lines of EUC-JP that are sorted by their first word, so a look-up is a binary search. The file
/// is memory-mapped and stays open; any thread may call. One that is not installed has no lines.
/// </summary>
internal sealed class EdictFile
{
    private const byte KatakanaLeadByte = 0xA5;

    private readonly MemoryMappedViewAccessor? _view;
    private readonly int _length;

    public EdictFile(string name)
    {
        string? path = Array.Find([Shipped.Path(name), $"/usr/share/edict/{name}"], File.Exists);
        _length = path is null ? 0 : (int)new FileInfo(path).Length;
        if (_length > 0)
        {
            using var file = MemoryMappedFile.CreateFromFile(
                path!,
                FileMode.Open,
                null,
                0,
                MemoryMappedFileAccess.Read
            );
            _view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        }
    }

    private unsafe ReadOnlySpan<byte> Bytes =>
        _view is null ? [] : new((byte*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle(), _length);

    /// <summary>The lines whose first word is this.</summary>
    public List<string> Lines(string word)
    {
        byte[] key = TextFile.EucJp.GetBytes(word + " ");
        List<string> lines = [];
        for (int at = FirstLineFrom(key); Bytes[at..].StartsWith(key); at = NextLine(at))
        {
            lines.Add(LineAt(at));
        }

        return lines;
    }

    /// <summary>The lines that begin in katakana and hold this text. It reads all such lines.</summary>
    public List<string> KatakanaLinesWith(string text)
    {
        byte[] wanted = TextFile.EucJp.GetBytes(text);
        int at = FirstLineFrom([KatakanaLeadByte]);
        int end = FirstLineFrom([KatakanaLeadByte + 1]);
        List<string> lines = [];
        while (at < end && Bytes[at..end].IndexOf(wanted) is >= 0 and var offset)
        {
            lines.Add(LineAt(StartOfLine(at + offset)));
            at = NextLine(at + offset);
        }

        return lines;
    }

    /// <summary>Where the first line begins that does not sort before the key.</summary>
    private int FirstLineFrom(ReadOnlySpan<byte> key)
    {
        int low = 0;
        int high = _length;
        while (low < high)
        {
            int middle = StartOfLine((low + high) / 2);
            if (Bytes[middle..].SequenceCompareTo(key) < 0)
            {
                low = NextLine(middle);
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private int StartOfLine(int at) => Bytes[..at].LastIndexOf((byte)'\n') + 1;

    private int NextLine(int at)
    {
        int length = Bytes[at..].IndexOf((byte)'\n');
        return length < 0 ? _length : at + length + 1;
    }

    private string LineAt(int at) => TextFile.EucJp.GetString(Bytes[at..NextLine(at)]);
}
