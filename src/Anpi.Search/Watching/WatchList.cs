using System.Text.Json;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Search;

/// <summary>The watched names, a file each, outside the database so that they outlive it. Any process and thread may use them.</summary>
internal sealed class WatchList(DataFolder data)
{
    public const int MaxNames = 100;

    /// <summary>Changes whenever the list does. The folder's own time is not enough: two changes can share one tick of the kernel's clock.</summary>
    public string Stamp => string.Concat(Files().Order().Select(path => new FileInfo(path) is { Exists: true } file ? $"{file.Name} {file.Length} {file.LastWriteTimeUtc.Ticks} " : ""));

    /// <summary>A damaged file is left where it is and passed over.</summary>
    public Watch[] All() => [.. Files().Select(Read).OfType<Watch>().OrderBy(watch => watch.Id)];

    /// <param name="voice">Null for a typed name.</param>
    /// <param name="known">Messages that the asker has just heard, whose repeats are no news.</param>
    public Watch Add(string name, float[]? voice, Bookmark since, IEnumerable<Hit> known)
    {
        using IDisposable held = Lock();
        Watch[] all = All();
        if (voice is null && Array.Find(all, watch => watch.Voice is null && watch.Name == name) is { } same)
        {
            return same;
        }

        long id = 1 + Files().Select(file => long.TryParse(Path.GetFileNameWithoutExtension(file), out long number) ? number : 0).DefaultIfEmpty().Max();
        return all.Length < MaxNames ? Save(new Watch(DataFolder.Format, id, name, voice is null ? null : Encode(voice), since, [.. known.Select(hit => News.Of(hit, played: true))]))
            : throw new BadInputException($"{MaxNames} names are watched already, which is the limit; remove one first");
    }

    /// <summary>Changes a watch's news, unless it has been removed meanwhile.</summary>
    public void Update(long id, Func<News[], News[]> change)
    {
        using IDisposable held = Lock();
        if (Read(PathOf(id)) is { } watch && change(watch.News) is var news && !news.SequenceEqual(watch.News))
        {
            Save(watch with { News = news });
        }
    }

    public void Remove(long id) => Delete([PathOf(id)]);

    public void Clear() => Delete(Directory.Exists(data.Watches) ? Directory.GetFiles(data.Watches) : []);

    private static byte[] Encode(float[] voice)
    {
        var stream = new MemoryStream();
        var writer = new OpusWriter(stream, [], []);
        writer.Write(Sound.Join(Leveller.Level([voice])));
        writer.Finish();
        return stream.ToArray();
    }

    private static Watch? Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            NewerFormatException.ThrowIfNewer(path, document.RootElement.GetProperty("format").GetInt64(), DataFolder.Format);
            return document.Deserialize(WatchJson.Default.Watch);
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FileNotFoundException)
        {
            return null;
        }
    }

    private void Delete(string[] files)
    {
        using IDisposable held = Lock();
        Array.ForEach(files, File.Delete);
        Folder.Sync(data.Watches);
    }

    private Watch Save(Watch watch)
    {
        Folder.ReplaceFile(PathOf(watch.Id), JsonSerializer.SerializeToUtf8Bytes(watch, WatchJson.Default.Watch));
        return watch;
    }

    private IDisposable Lock()
    {
        if (!Directory.Exists(data.Watches))
        {
            Directory.CreateDirectory(data.Watches);
            Folder.Sync(data.Root);
        }

        return Folder.Lock(data.Watches);
    }

    private string[] Files() => Directory.Exists(data.Watches) ? Directory.GetFiles(data.Watches, "*.json") : [];

    private string PathOf(long id) => Path.Combine(data.Watches, $"{id:D6}.json");
}
