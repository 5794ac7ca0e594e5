using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace Anpi.Recognition;

/// <summary>A file of tables, each its length in bytes and then its items, padded to eight bytes.</summary>
internal sealed unsafe class MappedArrayFile
{
    private const int AlignmentMask = 7;

    private readonly MemoryMappedViewAccessor _view;
    private readonly byte* _start;
    private long _at;

    /// <summary>Maps the file for the life of the process, so only the pages that are used take memory.</summary>
    public MappedArrayFile(string path, string kind)
    {
        using var file = MemoryMappedFile.CreateFromFile(
            new FileStream(path, FileMode.Open, FileAccess.Read),
            mapName: null,
            capacity: 0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: false
        );
        _view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref _start);
        MappedArray<char> storedKind = Next<char>();
        if (!storedKind.Items.SequenceEqual(kind))
        {
            throw new IOException($"{path} is not '{kind}'; install the release again");
        }
    }

    public static MappedArray<T> Of<T>(IEnumerable<T> items)
        where T : unmanaged
    {
        T[] all = [.. items];
        T[] pinned = GC.AllocateArray<T>(all.Length, pinned: true);
        all.CopyTo(pinned, 0);
        fixed (T* first = pinned)
        {
            return new MappedArray<T>(first, pinned.Length, pinned);
        }
    }

    public static void Write<T>(Stream stream, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(items);
        stream.Write(BitConverter.GetBytes((long)bytes.Length));
        stream.Write(bytes);
        stream.Write(new byte[Padded(bytes.Length) - bytes.Length]);
    }

    public MappedArray<T> Next<T>()
        where T : unmanaged
    {
        long first = _at + sizeof(long);
        long bytes = first <= _view.Capacity ? *(long*)(_start + _at) : -1;
        if (bytes < 0 || bytes > _view.Capacity - first)
        {
            throw new IOException("a model file is cut short; install the release again");
        }

        _at = first + Padded(bytes);
        return new MappedArray<T>((T*)(_start + first), (int)(bytes / sizeof(T)), _view);
    }

    private static long Padded(long bytes) => (bytes + AlignmentMask) & ~AlignmentMask;
}
