using Anpi.Files;

namespace Anpi.Archive;

/// <summary>A new folder under <c>incoming/</c>. It is locked, so that only what a killed process left there is swept away.</summary>
public sealed class StagedFolder : IDisposable
{
    private readonly IDisposable _inUse;

    public StagedFolder(DataFolder data)
    {
        Path = System.IO.Path.Combine(data.Incoming, Guid.NewGuid().ToString("N"));
        using IDisposable notSwept = Folder.Lock(data.Recordings);
        Directory.CreateDirectory(Path);
        _inUse = Folder.Lock(Path);
    }

    public string Path { get; }

    /// <summary>Removes the folder unless it has been moved away, and frees its lock wherever it is.</summary>
    public void Dispose()
    {
        if (Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }

        _inUse.Dispose();
    }
}
