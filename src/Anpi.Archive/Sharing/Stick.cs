using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>
/// The pieces of one passphrase on a stick. It has no index that a pull could tear: each piece is a file that stands
/// alone, written under another name and renamed when whole. Whatever is not named as this format names it is left alone.
/// </summary>
internal sealed partial class Stick
{
    public const int Format = 1;

    private const string Name = "anpi-share";
    private const int MaxKeys = 16;
    private const int MaxFormatBytes = 100;

    // Beside a piece whose body a box found damaged, so that one which has it looks, however old it is.
    private const string DoubtSuffix = ".check";
    private const string PartSuffix = ".part";

    private static readonly EnumerationOptions Plain = new()
    {
        AttributesToSkip = FileAttributes.ReparsePoint,
        MatchCasing = MatchCasing.CaseInsensitive,
    };

    private readonly string _folder;
    private readonly string _root;
    private readonly string _passphrase;
    private readonly ShareReport _report;
    private readonly Dictionary<PiecePlace, PieceFile> _pieces = [];
    private readonly List<(string Path, ShareKey Key)> _keyFolders = [];
    private readonly Dictionary<PiecePlace, string> _damaged = [];
    private readonly List<string> _leftovers = [];

    /// <summary>Reads and verifies every header. It writes nothing.</summary>
    /// <exception cref="NewerFormatException">A newer release has written to the stick.</exception>
    public Stick(string folder, string passphrase, ShareReport report)
    {
        _folder = folder;
        _passphrase = passphrase;
        _report = report;
        _root = Directory.EnumerateDirectories(folder, Name, Plain).FirstOrDefault() ?? Path.Combine(folder, Name);
        if (!Directory.Exists(_root))
        {
            return;
        }

        NewerFormatException.ThrowIfNewer(_root, MarkedFormat(), Format);
        DirectoryInfo[] keyFolders = Subfolders(new DirectoryInfo(_root), KeyFolderName());
        if (keyFolders.Length > MaxKeys)
        {
            throw new BadInputException($"{_root} has the folders of more than {MaxKeys} keys; remove some");
        }

        foreach (DirectoryInfo keyFolder in keyFolders)
        {
            ListKeyFolder(keyFolder);
        }
    }

    public IReadOnlyDictionary<PiecePlace, PieceFile> Pieces => _pieces;

    /// <summary>The key that pieces are written with, once <see cref="PrepareToWrite"/> has run.</summary>
    public ShareKey Key => _keyFolders[0].Key;

    private string FormatMarker => Path.Combine(_root, "format");

    public static bool IsDoubted(PieceFile piece) => File.Exists(piece.Path + DoubtSuffix);

    /// <returns>Null when it is refused.</returns>
    public Piece? Read(PieceFile piece) => UnlessDamaged(piece, piece.Read);

    /// <summary>Whether its body is as it was signed. If not, it is refused.</summary>
    public bool IsWhole(PieceFile piece) => UnlessDamaged(piece, piece.VerifiedBody) is not null;

    /// <summary>Clears away what a pull left half written, and makes the key's folder if there is none.</summary>
    public void PrepareToWrite()
    {
        ThrowIfPulled();
        _leftovers.ForEach(File.Delete);
        if (_keyFolders.Count == 0)
        {
            var key = ShareKey.New(_passphrase);
            _keyFolders.Add((Directory.CreateDirectory(Path.Combine(_root, key.FolderName)).FullName, key));
        }

        if (MarkedFormat() != Format)
        {
            WriteWhole(FormatMarker, Encoding.UTF8.GetBytes($"{Name} {Format}\n"));
        }
    }

    /// <summary>Frees the room of a damaged file that is about to be written again.</summary>
    public void RemoveDamaged(PiecePlace place)
    {
        if (_damaged.Remove(place, out string? path))
        {
            File.Delete(path);
            File.Delete(path + DoubtSuffix);
            _report.NoteWritten(path);
        }
    }

    public void Write(PiecePlace place, byte[] content)
    {
        ThrowIfPulled();
        string path = Path.Combine(_keyFolders[0].Path, place.Name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        WriteWhole(path, content);
        File.Delete(path + DoubtSuffix);
    }

    public void Remove(PieceFile piece)
    {
        _pieces.Remove(piece.Place);
        File.Delete(piece.Path);
        File.Delete(piece.Path + DoubtSuffix);
        string recording = Path.GetDirectoryName(piece.Path)!;
        if (!Directory.EnumerateFileSystemEntries(recording).Any())
        {
            Directory.Delete(recording);
        }
    }

    /// <summary>Without this, the folders would be made again where the stick had been mounted.</summary>
    public void ThrowIfPulled()
    {
        if (!Directory.Exists(_keyFolders is [var first, ..] ? first.Path : _folder))
        {
            throw new IOException($"{_folder} has gone. Nothing is harmed, and the next exchange goes on from here");
        }
    }

    private static void WriteWhole(string path, byte[] content)
    {
        string part = path + PartSuffix;
        File.Delete(part);
        try
        {
            using (var file = new FileStream(part, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0))
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
            }

            File.Move(part, path, overwrite: true);
        }
        catch (IOException error) when (WriteRefusal.IsFull(error))
        {
            File.Delete(part);
            throw;
        }

        Folder.Sync(Path.GetDirectoryName(path)!);
    }

    private static DirectoryInfo[] Subfolders(DirectoryInfo parent, Regex name) =>
        [
            .. parent
                .EnumerateDirectories("*", Plain)
                .Where(child => name.IsMatch(child.Name))
                .OrderBy(child => child.Name),
        ];

    private static void TryMarkDoubt(PieceFile piece)
    {
        try
        {
            File.OpenHandle(piece.Path + DoubtSuffix, FileMode.CreateNew, FileAccess.Write).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is marked already, or the stick takes no writes.
        }
    }

    [GeneratedRegex(@"^[0-9a-f]{32}-[0-9a-f]{16}\z", RegexOptions.IgnoreCase)]
    private static partial Regex KeyFolderName();

    [GeneratedRegex(@"^[0-9a-f]{32}\z", RegexOptions.IgnoreCase)]
    private static partial Regex RecordingFolderName();

    [GeneratedRegex(@"^(?<chunk>[0-9]{6})\.anpi(?<part>\.part)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex PieceName();

    /// <summary>0 when the marker is missing or damaged. Every piece has its own version too.</summary>
    private long MarkedFormat()
    {
        if (new FileInfo(FormatMarker) is not { Exists: true, LinkTarget: null, Length: > 0 and <= MaxFormatBytes })
        {
            return 0;
        }

        string[] words = File.ReadAllText(FormatMarker).Trim().Split(' ');
        return words is [Name, var version] && long.TryParse(version, out long format) ? format : 0;
    }

    private void ListKeyFolder(DirectoryInfo keyFolder)
    {
        DirectoryInfo[] recordings = Subfolders(keyFolder, RecordingFolderName());
        if (ShareKey.Of(_passphrase, keyFolder.Name) is not { } key)
        {
            if (recordings.Length > 0)
            {
                _report.Refuse(keyFolder.FullName, "it was written with another key");
            }

            return;
        }

        _keyFolders.Add((keyFolder.FullName, key));
        foreach (FileInfo file in recordings.SelectMany(recording => recording.EnumerateFiles("*", Plain)))
        {
            Match name = PieceName().Match(file.Name);
            if (name.Groups["part"].Success)
            {
                _leftovers.Add(file.FullName);
            }
            else if (name.Success)
            {
                long chunk = long.Parse(name.Groups["chunk"].Value, CultureInfo.InvariantCulture);
                ListPiece(file, new PiecePlace(file.Directory!.Name.ToLowerInvariant(), chunk), key);
            }
        }
    }

    private void ListPiece(FileInfo file, PiecePlace place, ShareKey key)
    {
        try
        {
            var piece = PieceFile.Open(file, place, key);
            // Two sticks that were copied into one have a folder each.
            if (piece.Bytes > (_pieces.GetValueOrDefault(place)?.Bytes ?? 0))
            {
                _pieces[place] = piece;
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            Refuse(place, file.FullName, error);
        }
    }

    private T? UnlessDamaged<T>(PieceFile piece, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            Refuse(piece.Place, piece.Path, error);
            _pieces.Remove(piece.Place);
            TryMarkDoubt(piece);
            return null;
        }
    }

    private void Refuse(PiecePlace place, string path, Exception error)
    {
        ThrowIfPulled();
        _damaged[place] = path;
        _report.Refuse(path, error.Message);
    }
}
