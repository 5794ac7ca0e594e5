using System.Diagnostics;
using System.Text.Json;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>
/// Keeps the shelf in step with a folder that people copy files into. A file is taken once, when it has stopped changing, so one
/// that was replaced or removed does not come back at the next start. Deleting a file removes its manuscript. For one thread.
/// </summary>
public sealed class ManuscriptFolder(string shelfFolder, string folder, Action<string> log)
{
    private const int MaxFiles = 500;

    // The service takes a long round for a hang, so the files that are left after this wait for the next one.
    private static readonly TimeSpan LongestRound = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, (string Hash, string Cause)> _unreadable = [];
    private readonly ManuscriptShelf _shelf = new(shelfFolder);
    private readonly Dictionary<string, string> _problems = [];
    private (string Name, long Length, DateTime Written)[] _last = [],
        _taken = [("", 0, default)];

    private string LedgerPath => Path.Combine(shelfFolder, "folder.ledger");

    /// <summary>Oldest first, so that a reissue comes after what it replaces.</summary>
    public static IEnumerable<FileInfo> FilesIn(string folder) =>
        new DirectoryInfo(folder)
            .EnumerateFiles()
            .Where(file => !IsStray(file.Name))
            .Take(MaxFiles)
            .OrderBy(file => file.LastWriteTimeUtc)
            .ThenBy(file => file.Name, StringComparer.Ordinal);

    /// <returns>What is wrong with the files that could not be taken.</returns>
    public IReadOnlyCollection<string> Check(CancellationToken stop = default)
    {
        // A folder that is missing may be on a partition that is not mounted, so it empties nothing.
        if (!Directory.Exists(folder))
        {
            return [];
        }

        (string Name, long Length, DateTime Written)[] files =
        [
            .. FilesIn(folder).Select(file => (file.Name, file.Length, file.LastWriteTimeUtc)),
        ];
        if (files.SequenceEqual(_last) && !files.SequenceEqual(_taken))
        {
            bool isDone = Take([.. files.Select(file => file.Name)], stop);
            _taken = isDone ? files : _taken;
        }

        _last = files;
        return _problems.Values;
    }

    /// <summary>What Office, macOS and Windows leave beside people's files, and the folder's own instructions.</summary>
    private static bool IsStray(string name) =>
        name[0] is '.' or '~'
        || name.ToUpperInvariant() is "THUMBS.DB" or "DESKTOP.INI" or "README.TXT"
        || Path.GetExtension(name) is ".tmp" or ".part";

    /// <returns>False when it ran out of time.</returns>
    private bool Take(string[] names, CancellationToken stop)
    {
        var round = Stopwatch.StartNew();
        (Dictionary<string, string> before, Dictionary<string, string> now) = (Ledger(), []);
        _problems.Clear();
        foreach (string name in names)
        {
            if (round.Elapsed > LongestRound)
            {
                now[name] = before.GetValueOrDefault(name, "");
                continue;
            }

            try
            {
                string path = Path.Combine(folder, name),
                    hash = ManuscriptFile.HashOf(path);
                if (before.GetValueOrDefault(name) != hash)
                {
                    Manuscript stored = _shelf.Add(Read(path, hash, stop)).Stored;
                    log(
                        $"manuscript {stored.Id} added from the folder; rows not understood: {stored.Omissions?.Count}"
                    );
                }

                now[name] = hash;
            }
            catch (BadInputException error)
            {
                // Its earlier, good issue stays in use.
                _problems[name] = error.Message;
                now[name] = before.GetValueOrDefault(name, "");
            }
        }

        if (before.Count != now.Count || before.Except(now).Any())
        {
            _shelf.Remove(
                _shelf
                    .All()
                    .Where(manuscript => before.ContainsValue(manuscript.Hash) && !now.ContainsValue(manuscript.Hash))
            );
            Folder.ReplaceFile(
                LedgerPath,
                JsonSerializer.SerializeToUtf8Bytes(
                    new FolderLedger(Manuscript.CurrentFormat, now),
                    ManuscriptJson.Default.FolderLedger
                )
            );
        }

        return round.Elapsed <= LongestRound;
    }

    /// <summary>A file that could not be read is not tried again until it changes.</summary>
    private Manuscript Read(string path, string hash, CancellationToken stop)
    {
        if (_unreadable.TryGetValue(path, out var failure) && failure.Hash == hash)
        {
            throw new BadInputException(failure.Cause);
        }

        try
        {
            return IsolatedReader.Default.Read(path, Path.GetFileName(path), stop);
        }
        catch (BadInputException error)
        {
            _unreadable[path] = (hash, error.Message);
            throw;
        }
    }

    private Dictionary<string, string> Ledger() =>
        NumberedFiles.Read(LedgerPath, ManuscriptJson.Default.FolderLedger, Manuscript.CurrentFormat)?.Files ?? [];
}
