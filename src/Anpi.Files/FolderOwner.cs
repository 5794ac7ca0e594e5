using System.Runtime.InteropServices;

namespace Anpi.Files;

/// <summary>
/// Makes what root creates belong to a folder's owner from the first instant. Changing the owner afterwards would not
/// do: the service works in the folder meanwhile, and a command may be killed.
/// </summary>
public static partial class FolderOwner
{
    private const uint Root = 0;

    // The arguments of statx(2) and capset(2).
    private const int FromWorkingFolder = -100;
    private const uint UserAndGroup = 0x18;
    private const uint CapabilityVersion3 = 0x20080522;

    /// <summary>
    /// Holds for the calling thread and for every thread that it starts later. Root can still read and write whatever
    /// it could before. For any other user this does nothing.
    /// </summary>
    /// <param name="folder">When it is missing, the owner is that of the nearest folder above it.</param>
    /// <exception cref="UnauthorizedAccessException">Root could write there, but not as the owner.</exception>
    public static void Adopt(string folder)
    {
        if (!Environment.IsPrivilegedProcess || folder.Length == 0)
        {
            return;
        }

        string existing = Folder.NearestExisting(folder);
        bool isKnown = Statx(FromWorkingFolder, existing, flags: 0, UserAndGroup, out Status owner) == 0;
        if (!isKnown || owner.User == Root)
        {
            return;
        }

        bool adopted = TryCreateFilesAs(owner);
        if (!adopted && Card.Permits(existing))
        {
            throw new UnauthorizedAccessException(
                $"{existing} belongs to user {owner.User}, who could not change what root leaves there. "
                    + "Run the command as that user"
            );
        }
    }

    private static bool TryCreateFilesAs(Status owner)
    {
        var header = new CapabilityHeader { Version = CapabilityVersion3 };
        if (GetCapabilities(ref header, out CapabilitySets before) != 0)
        {
            return false;
        }

        _ = SetFileGroup(owner.Group);
        _ = SetFileUser(owner.User);
        // The call reports no failure. It returns the earlier user, so a second call shows whether the first worked.
        bool changed = SetFileUser(owner.User) == owner.User;

        // The change takes away root's right to open any file, which the command's own input and output may need.
        return changed && SetCapabilities(ref header, in before) == 0;
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int from, string path, int flags, uint wanted, out Status status);

    [LibraryImport("libc", EntryPoint = "setfsuid")]
    private static partial uint SetFileUser(uint user);

    [LibraryImport("libc", EntryPoint = "setfsgid")]
    private static partial uint SetFileGroup(uint group);

    [LibraryImport("libc", EntryPoint = "capget")]
    private static partial int GetCapabilities(ref CapabilityHeader header, out CapabilitySets sets);

    [LibraryImport("libc", EntryPoint = "capset")]
    private static partial int SetCapabilities(ref CapabilityHeader header, in CapabilitySets sets);

    /// <summary><c>struct statx</c>, which unlike <c>struct stat</c> is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(20)]
        public uint User;

        [FieldOffset(24)]
        public uint Group;
    }

    /// <summary>The version is followed by a thread's id, which is 0 for the caller.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 8)]
    private struct CapabilityHeader
    {
        public uint Version;
    }

    /// <summary>Three sets of 64 bits, which are only handed back as they came.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 24)]
    private struct CapabilitySets
    {
        public uint FirstWord;
    }
}
