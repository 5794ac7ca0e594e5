using Anpi.Audio;

namespace Anpi.Archive;

/// <summary>A chunk whose header has been read. It owns its file.</summary>
internal sealed record OpenedChunk(FileStream File, OpusReader Opus, Origin Origin) : IDisposable
{
    public void Dispose() => File.Dispose();
}
