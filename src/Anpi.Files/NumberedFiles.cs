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
            long found = document.RootElement.GetProperty("format").GetInt64();
            NewerFormatException.ThrowIfNewer(path, found, format);
            return HasNullItem(document.RootElement) ? null : document.Deserialize(type);
        }
        catch (Exception error) when (IsMissing(error) || IsDamaged(error))
        {
            return null;
        }
    }

    /// <summary>The serialiser refuses a null property, but lets a null in an array through.</summary>
    private static bool HasNullItem(JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Object => element.EnumerateObject().Any(property => HasNullItem(property.Value)),
            JsonValueKind.Array => element
                .EnumerateArray()
                .Any(item => item.ValueKind == JsonValueKind.Null || HasNullItem(item)),
            _ => false,
        };

    private static bool IsMissing(Exception error) => error is FileNotFoundException or DirectoryNotFoundException;

    private static bool IsDamaged(Exception error) =>
        error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException;
}

/// <summary>A folder of things that users store, a JSON file each. Whoever changes them holds its lock.</summary>
public sealed class NumberedFiles<T>(string folder, JsonTypeInfo<T> type, int format)
    where T : class
{
    /// <summary>Changes whenever a file does. The folder's own time is not enough: two changes can share one tick of the kernel's clock.</summary>
    public string Stamp => string.Concat(Paths().Select(StampOf));

    public IEnumerable<long> Ids => Paths().Select(IdOf);

    /// <summary>Oldest first. A damaged file is left where it is and passed over.</summary>
    public T[] All() => [.. Paths().Select(path => NumberedFiles.Read(path, type, format)).OfType<T>()];

    public T? Read(long id) => NumberedFiles.Read(PathOf(id), type, format);

    public long NextId() => 1 + Ids.DefaultIfEmpty().Max();

    public void Save(long id, T value) =>
        Folder.ReplaceFile(PathOf(id), JsonSerializer.SerializeToUtf8Bytes(value, type));

    /// <summary>Deletes the files, and any half-written new version of them that a kill left behind.</summary>
    public void Delete(IEnumerable<long> ids)
    {
        string[] paths = [.. ids.SelectMany(id => Directory.GetFiles(folder, Path.GetFileName(PathOf(id)) + "*"))];
        foreach (string path in paths)
        {
            File.Delete(path);
        }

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

    private static string StampOf(string path)
    {
        var file = new FileInfo(path);
        return file.Exists ? $"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks} " : "";
    }

    private static long IdOf(string path) =>
        long.TryParse(Path.GetFileNameWithoutExtension(path), out long id) ? id : 0;

    private string[] Paths() =>
        Directory.Exists(folder) ? [.. Directory.GetFiles(folder, "*.json").Order(StringComparer.Ordinal)] : [];

    private string PathOf(long id) => Path.Combine(folder, $"{id:D6}.json");
}
