using System.IO.Hashing;
using System.Runtime.InteropServices;
using Anpi.Files;
using Anpi.Index;
using Microsoft.Win32.SafeHandles;

namespace Anpi.Archive;

/// <summary>
/// One segment on the card: a page with its format and shape, and then its own pages. Each ends with a checksum, which
/// covers its place too. The files are apart from the database, so that damage to one never costs a recognition.
/// </summary>
internal sealed class SegmentFile : IDisposable
{
    public const int Format = 2;

    private const string Extension = ".segment";
    private const int FormatAt = 12;
    private const int ShapeAt = 16;
    private const int WriteBufferBytes = 16 * Page.Size;

    private readonly SafeFileHandle _file;
    private readonly long _id;

    /// <summary>It stays readable until it is disposed of, even if a merge removes it.</summary>
    public SegmentFile(DataFolder data, long id)
    {
        _id = id;
        try
        {
            _file = File.OpenHandle(PathOf(data, id), share: FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new DamagedSegmentException(id, error);
        }
    }

    private static ReadOnlySpan<byte> Magic => "anpi segment"u8;

    public static string PathOf(DataFolder data, long id) => Path.Combine(data.Index, id + Extension);

    public static string[] All(DataFolder data) =>
        Directory.Exists(data.Index) ? Directory.GetFiles(data.Index, "*" + Extension) : [];

    public static void RefuseIfNewer(DataFolder data)
    {
        Database.RefuseIfNewer(Format1Path(data), known: 1);
        foreach (string path in All(data))
        {
            NewerFormatException.ThrowIfNewer(path, FormatOf(path), Format);
        }
    }

    /// <param name="build">Gives each page to the action, and returns their shape.</param>
    public static void Write(DataFolder data, long id, Func<Action<byte[]>, SegmentShape> build)
    {
        using var file = new FileStream(
            PathOf(data, id),
            FileMode.Create,
            FileAccess.Write,
            FileShare.Read,
            WriteBufferBytes
        );
        void WritePage(byte[] page)
        {
            MemoryMarshal.Write(page.AsSpan(Page.Content), Checksum(page, id, file.Position));
            file.Write(page);
        }

        file.Position = Page.Size;
        SegmentShape shape = build(WritePage);
        byte[] header = new byte[Page.Size];
        Magic.CopyTo(header);
        MemoryMarshal.Write(header.AsSpan(FormatAt), Format);
        MemoryMarshal.Write(header.AsSpan(ShapeAt), shape);
        file.Position = 0;
        WritePage(header);
        file.Flush(flushToDisk: true);
        Folder.Sync(data.Index);
    }

    /// <summary>Removes replaced segments, those of a build that was killed, and format 1's index.</summary>
    public static void KeepOnly(DataFolder data, IEnumerable<long> ids)
    {
        string[] format1 = [Format1Path(data) + "-journal", Format1Path(data)];
        foreach (string path in All(data).Except(ids.Select(id => PathOf(data, id))).Concat(format1))
        {
            File.Delete(path);
        }
    }

    public SegmentShape ReadShape()
    {
        byte[] header = new byte[Page.Size];
        ReadAt(0, header);
        return MemoryMarshal.Read<SegmentShape>(header.AsSpan(ShapeAt));
    }

    /// <inheritdoc cref="PageReader"/>
    public void Read(int firstPage, Span<byte> into) => ReadAt((firstPage + 1L) * Page.Size, into);

    public void Dispose() => _file.Dispose();

    /// <summary>Format 1 kept all the segments in one SQLite file. It is not read.</summary>
    private static string Format1Path(DataFolder data) => Path.Combine(data.Index, "pages.db");

    /// <returns>0 when it cannot be told. Whoever reads the file reports the damage.</returns>
    private static int FormatOf(string path)
    {
        Span<byte> header = stackalloc byte[ShapeAt];
        try
        {
            using SafeFileHandle file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            RandomAccess.Read(file, header, 0);
            return header.StartsWith(Magic) ? MemoryMarshal.Read<int>(header[FormatAt..]) : 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }

    private static ulong Checksum(ReadOnlySpan<byte> page, long id, long offset) =>
        XxHash3.HashToUInt64(page[..Page.Content]) ^ (ulong)(id << 16) + (ulong)(offset / Page.Size);

    private void ReadAt(long offset, Span<byte> into)
    {
        try
        {
            if (RandomAccess.Read(_file, into, offset) < into.Length)
            {
                throw new DamagedSegmentException(_id);
            }
        }
        catch (IOException error)
        {
            throw new DamagedSegmentException(_id, error);
        }

        for (int at = 0; at < into.Length; at += Page.Size)
        {
            if (MemoryMarshal.Read<ulong>(into[(at + Page.Content)..]) != Checksum(into[at..], _id, offset + at))
            {
                throw new DamagedSegmentException(_id);
            }
        }
    }
}
