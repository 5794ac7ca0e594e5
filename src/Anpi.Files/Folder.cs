using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Anpi.Files;

/// <summary>What .NET does not offer on folders: durable entries, and locks that end with their process.</summary>
public static partial class Folder
{
    // The flags of open(2) and flock(2).
    private const int ReadOnlyCloseOnExec = 0x80000;
    private const int Exclusive = 2;
    private const int NonBlocking = 4;
    private const int Unlock = 8;

    // Values of errno.
    private const int NoSuchEntry = 2;
    private const int Interrupted = 4;
    private const int WouldBlock = 11;

    /// <summary>Makes the folder's new, renamed and removed entries survive a power cut.</summary>
    public static void Sync(string path)
    {
        using SafeFileHandle handle = OpenFolder(path);
        RandomAccess.FlushToDisk(handle);
    }

    /// <summary>The folder itself, or else the closest one above it that exists.</summary>
    public static string NearestExisting(string path)
    {
        string folder = Path.GetFullPath(path);
        while (!Directory.Exists(folder))
        {
            folder = Path.GetDirectoryName(folder)!;
        }

        return folder;
    }

    /// <summary>The folder's lock, or null when someone holds it, in this process or another.</summary>
    public static IDisposable? TryLock(string path) => Lock(path, Exclusive | NonBlocking);

    public static IDisposable Lock(string path) => Lock(path, Exclusive)!;

    /// <summary>After a power cut the file is either the old one or the new one, whole.</summary>
    public static void ReplaceFile(string path, ReadOnlySpan<byte> content)
    {
        string part = $"{path}.{Environment.ProcessId}.part";
        try
        {
            using (SafeFileHandle file = File.OpenHandle(part, FileMode.Create, FileAccess.Write))
            {
                RandomAccess.Write(file, content, 0);
                RandomAccess.FlushToDisk(file);
            }

            File.Move(part, path, overwrite: true);
        }
        finally
        {
            File.Delete(part);
        }

        Sync(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    private static HeldLock? Lock(string path, int operation)
    {
        SafeFileHandle handle = OpenFolder(path);
        while (Flock(handle, operation) != 0)
        {
            int error = Marshal.GetLastPInvokeError();
            if (error != Interrupted)
            {
                handle.Dispose();
                return error == WouldBlock ? null : throw Failure(path, error);
            }
        }

        return new HeldLock(handle);
    }

    private static SafeFileHandle OpenFolder(string path)
    {
        int descriptor = Open(path, ReadOnlyCloseOnExec);
        if (descriptor < 0)
        {
            throw Failure(path, Marshal.GetLastPInvokeError());
        }

        return new SafeFileHandle(descriptor, ownsHandle: true);
    }

    private static IOException Failure(string path, int error)
    {
        string message = $"{path}: {Marshal.GetPInvokeErrorMessage(error)}";
        return error == NoSuchEntry ? new DirectoryNotFoundException(message) : new IOException(message, error);
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Flock(SafeFileHandle handle, int operation);

    /// <summary>Unlocks before closing: a child process that is just starting still shares the descriptor.</summary>
    private sealed class HeldLock(SafeFileHandle handle) : IDisposable
    {
        public void Dispose()
        {
            if (!handle.IsClosed)
            {
                _ = Flock(handle, Unlock);
                handle.Dispose();
            }
        }
    }
}
