using Anpi.Files;

namespace Anpi.Archive;

/// <summary>The folder given as <c>--data</c>. Its layout is in <c>docs/archive.md</c>.</summary>
internal sealed class DataFolder
{
    /// <summary>The version of everything outside the database.</summary>
    public const int Format = 1;
    private const string FormatPrefix = "anpi ";

    private DataFolder(string path) => Root = path;

    public string Root { get; }

    public string Recordings => Path.Combine(Root, "recordings");

    public string Incoming => Path.Combine(Root, "incoming");

    public string Database => Path.Combine(Root, "anpi.db");

    /// <summary>Creates the folder when it is missing. A newer one is refused before anything in it is touched.</summary>
    public static DataFolder Open(string path)
    {
        if (path.Length == 0 || File.Exists(path))
        {
            throw new BadInputException($"--data needs a folder, but '{path}' is {(path.Length == 0 ? "empty" : "a file")}");
        }

        var data = new DataFolder(Path.GetFullPath(path));
        string marker = Path.Combine(data.Root, "format");
        // An unreadable marker is written again: every chunk, and the database, carries its own version too.
        int found = File.Exists(marker) && int.TryParse(File.ReadAllText(marker).Replace(FormatPrefix, "", StringComparison.Ordinal), out int number) ? number : 0;
        NewerFormatException.ThrowIfNewer(data.Root, found, Format);
        Archive.Database.RefuseIfNewer(data.Database);
        Directory.CreateDirectory(data.Recordings);
        if (found != Format)
        {
            Folder.ReplaceFile(marker, System.Text.Encoding.UTF8.GetBytes($"{FormatPrefix}{Format}\n"));
        }

        return data;
    }

    /// <summary>The size of everything in the folder. Files may come and go meanwhile.</summary>
    public long Bytes() => new System.IO.Enumeration.FileSystemEnumerable<long>(Root, (ref entry) => entry.IsDirectory ? 0 : entry.Length,
        new EnumerationOptions { RecurseSubdirectories = true }).Sum();
}
