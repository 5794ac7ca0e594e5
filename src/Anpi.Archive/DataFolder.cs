using System.IO.Enumeration;
using System.Text;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>The folder given as <c>--data</c>. Its layout is in <c>docs/archive.md</c>.</summary>
public sealed class DataFolder
{
    /// <summary>The version of everything outside the database.</summary>
    public const int Format = 1;
    private const string FormatPrefix = "anpi ";
    private const int ClaimRetries = 4;
    private const int ClaimRetryMs = 50;

    private DataFolder(string path) => Root = path;

    public string Root { get; }

    public string Recordings => Path.Combine(Root, "recordings");

    public string Incoming => Path.Combine(Root, "incoming");

    public string Database => Path.Combine(Root, "anpi.db");

    public string Index => Path.Combine(Root, "index");

    public string Manuscripts => Path.Combine(Root, "manuscripts");

    /// <summary>Where the service looks for manuscripts, unless the config names another folder.</summary>
    public string Inbox => Path.Combine(Root, "inbox");

    public string Watches => Path.Combine(Root, "watch");

    /// <summary>The names that visitors to the web page watch.</summary>
    public string VisitorWatches => Path.Combine(Root, "visitors");

    /// <summary>What the box remembers of its exchanges with sticks.</summary>
    public string Shared => Path.Combine(Root, "shared");

    /// <summary>The time as a technician's phone gave it, for one boot.</summary>
    public string Clock => Path.Combine(Root, "clock");

    /// <summary>While this file exists, the technician's test is not run.</summary>
    public string Commissioned => Path.Combine(Root, "commissioned");

    /// <summary>What the running service last said of itself.</summary>
    public string ServiceReport => Path.Combine(Root, "service.json");

    /// <summary>While this file exists, the service is asked to rebuild the database.</summary>
    public string RebuildRequest => Path.Combine(Root, "rebuild.request");

    private string FormatMarker => Path.Combine(Root, "format");

    public static DataFolder Open(string path) => At(path).Prepare();

    /// <summary>Names the folder without touching it.</summary>
    public static DataFolder At(string path)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            string problem = path.Length == 0 ? "empty" : "a file";
            throw new BadInputException($"the archive needs a folder, but '{path}' is {problem}");
        }

        return new DataFolder(Path.GetFullPath(path));
    }

    /// <summary>The lock that a service holds for as long as it runs; null when one does.</summary>
    public IDisposable? TryClaim()
    {
        // A command that only looks holds the lock for an instant, so it is worth trying again.
        IDisposable? claim = Folder.TryLock(Root);
        for (int retry = 0; claim is null && retry < ClaimRetries; retry++)
        {
            Thread.Sleep(ClaimRetryMs);
            claim = Folder.TryLock(Root);
        }

        return claim;
    }

    /// <summary>Creates the folder when it is missing. A newer one is refused before anything in it is touched.</summary>
    public DataFolder Prepare()
    {
        int found = MarkedFormat();
        NewerFormatException.ThrowIfNewer(Root, found, Format);
        Archive.Database.RefuseIfNewer(Database, Archive.Database.Format);
        SegmentFile.RefuseIfNewer(this);
        Directory.CreateDirectory(Recordings);
        if (found != Format)
        {
            TryMarkFormat();
        }

        return this;
    }

    /// <summary>Removes all that the product has stored, and nothing else that is in the folder. The caller holds the claim.</summary>
    public void Wipe()
    {
        string[] files = [.. Directory.GetFiles(Root, "anpi.db*"), ServiceReport, RebuildRequest, Commissioned];
        foreach (string file in files)
        {
            File.Delete(file);
        }

        string[] folders = [Watches, VisitorWatches, Inbox, Manuscripts, Index, Incoming, Shared, Recordings];
        foreach (string folder in folders.Where(Directory.Exists))
        {
            Directory.Delete(folder, recursive: true);
        }

        Folder.Sync(Root);
    }

    /// <summary>The size of everything in the folder. Files may come and go meanwhile.</summary>
    public long Bytes()
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true };
        var sizes = new FileSystemEnumerable<long>(Root, (ref entry) => entry.IsDirectory ? 0 : entry.Length, options);
        return sizes.Sum();
    }

    private void TryMarkFormat()
    {
        try
        {
            Folder.ReplaceFile(FormatMarker, Encoding.UTF8.GetBytes($"{FormatPrefix}{Format}\n"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The folder can be searched, and room can be made in it, without the marker.
        }
    }

    /// <summary>
    /// 0 when the marker is missing or unreadable. It is then safe to write it again, because every chunk, and the
    /// database, carries its own version too.
    /// </summary>
    private int MarkedFormat()
    {
        if (!File.Exists(FormatMarker))
        {
            return 0;
        }

        string version = File.ReadAllText(FormatMarker).Replace(FormatPrefix, "", StringComparison.Ordinal);
        return int.TryParse(version, out int format) ? format : 0;
    }
}
