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
    public long Written => _opus is null ? Samples : Samples - Samples % Recording.ChunkSamples + _opus.Written;

    public void Write(ReadOnlySpan<float> samples)
    {
        while (!samples.IsEmpty)
        {
            if (_opus is null)
            {
                _file = new FileStream(
                    recording.ChunkPath(Samples / Recording.ChunkSamples),
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.Read,
                    bufferSize: 0
                );
                _opus = new OpusWriter(_file, [new(Origin.Tag, origin().ToJson())], _recent);
                _folderChanged = true;
            }

            ReadOnlySpan<float> part = samples[
                ..(int)Math.Min(samples.Length, Recording.ChunkSamples - Samples % Recording.ChunkSamples)
            ];
            _opus.Write(part);
            _recent =
            [
                .. _recent.AsSpan(Math.Clamp(_recent.Length + part.Length - OpusWriter.LeadIn, 0, _recent.Length)),
                .. part[Math.Max(0, part.Length - OpusWriter.LeadIn)..],
            ];
            samples = samples[part.Length..];
            if ((Samples += part.Length) % Recording.ChunkSamples == 0)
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
        (_file, _opus) = (null, null);
    }
}
