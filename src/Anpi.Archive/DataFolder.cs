using Anpi.Files;

namespace Anpi.Archive;

/// <summary>The folder given as <c>--data</c>. Its layout is in <c>docs/archive.md</c>.</summary>
public sealed class DataFolder
{
    /// <summary>The version of everything outside the database.</summary>
    public const int Format = 1;
    private const string FormatPrefix = "anpi ";

    private DataFolder(string path) => Root = path;

    public string Root { get; }

    public string Recordings => Path.Combine(Root, "recordings");

    public string Incoming => Path.Combine(Root, "incoming");

    public string Database => Path.Combine(Root, "anpi.db");

    public string Index => Path.Combine(Root, "index");

    public string Pages => Path.Combine(Index, "pages.db");

    public string Manuscripts => Path.Combine(Root, "manuscripts");

    /// <summary>Where the service looks for manuscripts, unless the config names another folder.</summary>
    public string Inbox => Path.Combine(Root, "inbox");

    public string Watches => Path.Combine(Root, "watch");

    /// <summary>The names that visitors to the web page watch.</summary>
    public string VisitorWatches => Path.Combine(Root, "visitors");

    /// <summary>The time as a technician's phone gave it, for one boot.</summary>
    public string Clock => Path.Combine(Root, "clock");

    /// <summary>While this file exists, the technician's test is not run.</summary>
    public string Commissioned => Path.Combine(Root, "commissioned");

    /// <summary>What the running service last said of itself.</summary>
    public string ServiceReport => Path.Combine(Root, "service.json");

    /// <summary>While this file exists, the service is asked to rebuild the database.</summary>
    public string RebuildRequest => Path.Combine(Root, "rebuild.request");

    public static DataFolder Open(string path) => At(path).Prepare();

    /// <summary>Names the folder without touching it.</summary>
    public static DataFolder At(string path) =>
        path.Length > 0 && !File.Exists(path)
            ? new(Path.GetFullPath(path))
            : throw new BadInputException(
                $"the archive needs a folder, but '{path}' is {(path.Length == 0 ? "empty" : "a file")}"
            );

    /// <summary>The lock that a service holds for as long as it runs; null when one does.</summary>
    public IDisposable? TryClaim()
    {
        // A command that only looks holds the lock for an instant.
        for (int tries = 0; ; tries++, Thread.Sleep(50))
        {
            if (Folder.TryLock(Root) is var claim && (claim is not null || tries == 4))
            {
                return claim;
            }
        }
    }

    /// <summary>Creates the folder when it is missing. A newer one is refused before anything in it is touched.</summary>
    public DataFolder Prepare()
    {
        string marker = Path.Combine(Root, "format");
        // An unreadable marker is written again: every chunk, and the database, carries its own version too.
        int found =
            File.Exists(marker)
            && int.TryParse(
                File.ReadAllText(marker).Replace(FormatPrefix, "", StringComparison.Ordinal),
                out int number
            )
                ? number
                : 0;
        NewerFormatException.ThrowIfNewer(Root, found, Format);
        Archive.Database.RefuseIfNewer(Database, Archive.Database.Format);
        Archive.Database.RefuseIfNewer(Pages, PageFile.Format);
        Directory.CreateDirectory(Recordings);
        if (found != Format)
        {
            Folder.ReplaceFile(marker, System.Text.Encoding.UTF8.GetBytes($"{FormatPrefix}{Format}\n"));
        }

        return this;
    }

    /// <summary>Removes all that the product has stored, and nothing else that is in the folder. The caller holds the claim.</summary>
    public void Wipe()
    {
        foreach (
            string file in Directory
                .GetFiles(Root, "anpi.db*")
                .Append(ServiceReport)
                .Append(RebuildRequest)
                .Append(Commissioned)
        )
        {
            File.Delete(file);
        }

        foreach (
            string folder in new[] { Watches, VisitorWatches, Inbox, Manuscripts, Index, Incoming, Recordings }.Where(
                Directory.Exists
            )
        )
        {
            Directory.Delete(folder, recursive: true);
        }

        Folder.Sync(Root);
    }

    /// <summary>The size of everything in the folder. Files may come and go meanwhile.</summary>
    public long Bytes() =>
        new System.IO.Enumeration.FileSystemEnumerable<long>(
            Root,
            (ref entry) => entry.IsDirectory ? 0 : entry.Length,
            new EnumerationOptions { RecurseSubdirectories = true }
        ).Sum();
}
