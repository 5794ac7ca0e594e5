using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace Anpi.Recognition;

/// <summary>An array that is either in a mapped file or in memory.</summary>
public readonly unsafe struct MappedArray<T>(T* items, int length, object owner)
    where T : unmanaged
{
    public ReadOnlySpan<T> Items => new(items, length);

    /// <summary>Keeps the memory alive.</summary>
    public object Owner => owner;
}

/// <summary>A file of tables, each its length in bytes and then its items, padded to eight bytes.</summary>
public sealed unsafe class MappedArrayFile
{
    private readonly MemoryMappedViewAccessor _view;
    private readonly byte* _start;
    private long _at;

    /// <summary>Maps the file for the life of the process, so only the pages that are used take memory.</summary>
    public MappedArrayFile(string path, string kind)
    {
        using var file = MemoryMappedFile.CreateFromFile(
            new FileStream(path, FileMode.Open, FileAccess.Read),
            null,
            0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: false
        );
        _view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref _start);
        if (!Next<char>().Items.SequenceEqual(kind))
        {
            throw new IOException($"{path} is not '{kind}'; install the release again");
        }
    }

    public static MappedArray<T> Of<T>(IEnumerable<T> items)
        where T : unmanaged
    {
        T[] all = [.. items],
            pinned = GC.AllocateArray<T>(all.Length, pinned: true);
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
        stream.Write(new byte[-bytes.Length & 7]);
    }

    public MappedArray<T> Next<T>()
        where T : unmanaged
    {
        long bytes = _at + 8 <= _view.Capacity ? *(long*)(_start + _at) : -1,
            first = _at + 8;
        _at =
            bytes >= 0 && bytes <= _view.Capacity - first
                ? first + (bytes + 7 & ~7L)
                : throw new IOException("a model file is cut short; install the release again");
        return new MappedArray<T>((T*)(_start + first), (int)(bytes / sizeof(T)), _view);
    }
}
