using System.Runtime.InteropServices;

namespace Anpi.Files;

/// <summary>The state, at one moment, of the volume that holds a folder.</summary>
public sealed partial record Card(long TotalBytes, long FreeBytes, bool IsReadOnly = false)
{
    // A write that fails gives back what it had taken, so a full card seldom shows exactly nothing free.
    private const long FullBelowBytes = 256 << 10;

    // The mode of access(2).
    private const int MayWrite = 2;

    public bool IsFull => FreeBytes < FullBelowBytes;

    /// <summary>The error that a write would meet; null when there is no reason to expect one.</summary>
    public IOException? Refusal(string folder)
    {
        if (IsReadOnly)
        {
            return WriteRefusal.ReadOnly(folder);
        }

        return IsFull ? WriteRefusal.Full(folder) : null;
    }

    /// <param name="folder">It need not exist yet.</param>
    public static Card Of(string folder)
    {
        var drive = new DriveInfo(Folder.NearestExisting(folder));
        return new Card(drive.TotalSize, drive.AvailableFreeSpace, IsReadOnlyAt(folder));
    }

    public static bool IsReadOnlyAt(string path) =>
        !Permits(Folder.NearestExisting(path)) && Marshal.GetLastPInvokeError() == WriteRefusal.ErrnoReadOnly;

    /// <summary>Whether the user who started this process may write to the folder.</summary>
    internal static bool Permits(string folder) => Access(folder, MayWrite) == 0;

    [LibraryImport("libc", EntryPoint = "access", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);
}
