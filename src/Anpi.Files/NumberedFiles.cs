using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Anpi.Files;

public static class NumberedFiles
{
    /// <param name="format">The newest version that this release reads.</param>
    /// <returns>Null when the file is missing or damaged.</returns>
    /// <exception cref="NewerFormatException">Its <c>format</c> is a newer release's.</exception>
    public static T? Read<T>(string path, JsonTypeInfo<T> type, int format)
        where T : class
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            NewerFormatException.ThrowIfNewer(path, document.RootElement.GetProperty("format").GetInt64(), format);
            return document.Deserialize(type);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FileNotFoundException
                        or DirectoryNotFoundException
            )
        {
            return null;
        }
    }
}

/// <summary>A folder of things that users store, a JSON file each. Whoever changes them holds its lock.</summary>
public sealed class NumberedFiles<T>(string folder, JsonTypeInfo<T> type, int format)
    where T : class
{
    /// <summary>Changes whenever a file does. The folder's own time is not enough: two changes can share one tick of the kernel's clock.</summary>
    public string Stamp =>
        string.Concat(
            Paths()
                .Select(path =>
                    new FileInfo(path) is { Exists: true } file
                        ? $"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks} "
                        : ""
                )
        );

    public IEnumerable<long> Ids =>
        Paths().Select(file => long.TryParse(Path.GetFileNameWithoutExtension(file), out long number) ? number : 0);

    /// <summary>Oldest first. A damaged file is left where it is and passed over.</summary>
    public T[] All() => [.. Paths().Select(path => NumberedFiles.Read(path, type, format)).OfType<T>()];

    public T? Read(long id) => NumberedFiles.Read(PathOf(id), type, format);

    public long NextId() => 1 + Ids.DefaultIfEmpty().Max();

    public void Save(long id, T value) =>
        Folder.ReplaceFile(PathOf(id), JsonSerializer.SerializeToUtf8Bytes(value, type));

    /// <summary>With whatever a kill left of a new version of each.</summary>
    public void Delete(IEnumerable<long> ids)
    {
        Array.ForEach(
            [.. ids.SelectMany(id => Directory.GetFiles(folder, Path.GetFileName(PathOf(id)) + "*"))],
            File.Delete
        );
        Folder.Sync(folder);
    }

    public IDisposable Lock()
    {
        if (!Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
            Folder.Sync(Path.GetDirectoryName(folder)!);
        }

        return Folder.Lock(folder);
    }

    private string[] Paths() =>
        Directory.Exists(folder) ? [.. Directory.GetFiles(folder, "*.json").Order(StringComparer.Ordinal)] : [];

    private string PathOf(long id) => Path.Combine(folder, $"{id:D6}.json");
}
