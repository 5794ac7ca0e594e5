using System.Diagnostics.CodeAnalysis;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>Appends sound to a recording, chunk after chunk. Sound reaches the kernel page by page, and the card at <see cref="Sync"/>.</summary>
/// <param name="origin">Asked at the start of each chunk.</param>
public sealed class RecordingWriter(Recording recording, Func<Origin> origin) : IDisposable
{
    private FileStream? _file;
    private OpusWriter? _opus;
    private float[] _recent = [];
    private bool _folderChanged;

    public long Samples { get; private set; }

    /// <summary>The samples that a <see cref="Sync"/> would make durable now.</summary>
    public long Written => _opus is null ? Samples : Samples - SamplesInChunk + _opus.Written;

    private long SamplesInChunk => Samples % Recording.ChunkSamples;

    public void Write(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            if (_opus is null)
            {
                BeginChunk();
            }

            int fitting = (int)Math.Min(samples.Length, Recording.ChunkSamples - SamplesInChunk);
            ReadOnlySpan<float> part = samples[..fitting];
            _opus.Write(part);
            KeepRecent(part);
            samples = samples[fitting..];
            Samples += fitting;
            if (SamplesInChunk == 0)
            {
                Finish();
            }
        }
    }

    public void Sync()
    {
        _file?.Flush(flushToDisk: true);
        if (_folderChanged)
        {
            Folder.Sync(recording.Folder);
            _folderChanged = false;
        }
    }

    /// <summary>Closes the open chunk and makes it durable.</summary>
    public void Finish()
    {
        _opus?.Finish();
        Sync();
        Dispose();
    }

    public void Dispose()
    {
        _file?.Dispose();
        _file = null;
        _opus = null;
    }

    [MemberNotNull(nameof(_opus))]
    private void BeginChunk()
    {
        string path = recording.ChunkPath(Samples / Recording.ChunkSamples);
        _file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _opus = new OpusWriter(_file, [new(Origin.Tag, origin().ToJson())], _recent);
        _folderChanged = true;
    }

    /// <summary>Keeps the last samples, as the next chunk's lead-in.</summary>
    private void KeepRecent(ReadOnlySpan<float> part)
    {
        int droppedOfOld = Math.Clamp(_recent.Length + part.Length - OpusWriter.LeadIn, 0, _recent.Length);
        int droppedOfNew = Math.Max(0, part.Length - OpusWriter.LeadIn);
        _recent = [.. _recent.AsSpan(droppedOfOld), .. part[droppedOfNew..]];
    }
}
