using System.Runtime.InteropServices;

namespace Anpi.Files;

/// <summary>The errors of a card that can be read but takes no writes. .NET keeps an errno in <c>HResult</c>.</summary>
public static class WriteRefusal
{
    internal const int ErrnoReadOnly = 30;
    private const int ErrnoNoSpace = 28;
    private const int ErrnoOverQuota = 122;

    public static bool IsFull(Exception error) => error is IOException { HResult: ErrnoNoSpace or ErrnoOverQuota };

    public static bool IsReadOnly(Exception error) => error is IOException { HResult: ErrnoReadOnly };

    internal static IOException Full(string folder) => Of(ErrnoNoSpace, folder);

    internal static IOException ReadOnly(string folder) => Of(ErrnoReadOnly, folder);

    /// <summary>Creates a file and removes it. This finds what a card's figures do not show, such as a lack of inodes.</summary>
    /// <returns>Null when the folder took the file.</returns>
    public static Exception? Probe(string folder)
    {
        string probe = Path.Combine(folder, $"{Guid.NewGuid():N}.part");
        try
        {
            File.OpenHandle(probe, FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose).Dispose();
            return null;
        }
        catch (IOException error)
        {
            return IsFull(error) || IsReadOnly(error) ? Of(error.HResult, folder) : null;
        }
        catch (UnauthorizedAccessException error)
        {
            return new UnauthorizedAccessException($"this user may not write to {folder}", error);
        }
    }

    private static IOException Of(int errno, string folder) =>
        new($"{Marshal.GetPInvokeErrorMessage(errno)}: {folder}", errno);
}
