using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Search;

/// <summary>The watched names, a file each, outside the database so that they outlive it. Any process and thread may use them.</summary>
public sealed class WatchList(string folder, int limit)
{
    private const int MaxNames = 100;
    private const int MaxNicknames = 3;

    private readonly NumberedFiles<Watch> _files = new(folder, WatchJson.Default.Watch, Watch.CurrentFormat);

    /// <summary>The box's own.</summary>
    public WatchList(DataFolder data)
        : this(data.Watches, MaxNames) { }

    public int Limit => limit;

    /// <summary>Tells this list from the archive's others.</summary>
    internal string Name => Path.GetFileName(folder);

    public string Stamp => _files.Stamp;

    public Watch[] All() => _files.All();

    /// <param name="voice">Null for a typed name.</param>
    /// <param name="known">Messages that the asker has just heard, whose repeats are no news.</param>
    public Watch Add(string name, float[]? voice, Bookmark since, IEnumerable<PlaylistItem> known, string? owner = null)
    {
        using IDisposable held = _files.Lock();
        Watch[] all = All();
        bool IsSameTypedName(Watch watch) => watch.Voice is null && watch.Name == name && watch.Owner == owner;
        if (voice is null && Array.Find(all, IsSameTypedName) is { } same)
        {
            return same;
        }

        var added = new Watch(
            Watch.CurrentFormat,
            _files.NextId(),
            name,
            voice is null ? null : Encode(voice),
            since,
            [.. known.Select(item => News.Of(item, played: true))],
            Nicknames: [],
            owner
        );
        if (all.Length >= limit)
        {
            throw new BadInputException($"{limit} names are watched already, which is the limit; remove one first");
        }

        _files.Save(added.Id, added);
        return added;
    }

    /// <summary>Changes a watch's news, unless it has been removed meanwhile.</summary>
    public void Update(long id, Func<News[], News[]> change) => Change(id, watch =>
        {
            News[] news = change(watch.News);
            return news.SequenceEqual(watch.News) ? watch : watch with { News = news };
        });

    /// <summary>The newest few are kept.</summary>
    /// <returns>False when the watch has been removed meanwhile.</returns>
    public bool AddNickname(long id, float[] voice) =>
        Change(id, watch => watch with { Nicknames = [.. watch.Nicknames.TakeLast(MaxNicknames - 1), Encode(voice)] });

    public void Remove(long id) => Delete([id]);

    public void Clear() => Delete(_files.Ids);

    private static byte[] Encode(float[] voice)
    {
        var stream = new MemoryStream();
        // A request is spotted against this sound, so it gets twice the radio's bits.
        var writer = new OpusWriter(stream, [], [], bitsPerSecond: 32_000);
        writer.Write(Sound.Join(Leveller.Level([voice])));
        writer.Finish();
        return stream.ToArray();
    }

    private bool Change(long id, Func<Watch, Watch> change)
    {
        using IDisposable held = _files.Lock();
        if (_files.Read(id) is not { } watch)
        {
            return false;
        }

        Watch changed = change(watch);
        if (!ReferenceEquals(changed, watch))
        {
            _files.Save(id, changed with { Format = Watch.CurrentFormat });
        }

        return true;
    }

    private void Delete(IEnumerable<long> ids)
    {
        using IDisposable held = _files.Lock();
        _files.Delete(ids);
    }
}
