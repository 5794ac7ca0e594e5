namespace Anpi.Recognition;

/// <summary>An array that is either in a mapped file or in memory.</summary>
internal readonly unsafe struct MappedArray<T>(T* items, int length, object owner)
    where T : unmanaged
{
    public ReadOnlySpan<T> Items => new(items, length);

    /// <summary>Keeps the memory alive.</summary>
    public object Owner => owner;
}
