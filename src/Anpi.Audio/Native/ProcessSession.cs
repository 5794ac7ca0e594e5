using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Anpi.Audio.Native;

/// <summary>
/// Runs a shell command under <c>setsid</c>. A child whose shell has exited is no longer in the shell's tree, and would
/// hold the tuner for ever, but it keeps the shell's session id.
/// </summary>
internal static partial class ProcessSession
{
    // A process may fork between being listed and being killed.
    private const int MaxSweeps = 3;
    private const int KillSignal = 9;

    /// <summary>All three of its standard streams are redirected.</summary>
    public static Process Start(string command)
    {
        var start = new ProcessStartInfo("setsid", ["/bin/sh", "-c", command])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new IOException($"the radio command could not be started: {error.Message}", error);
        }
    }

    public static void Kill(Process leader)
    {
        KillTree(leader);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            int members = KillMembers(leader.Id);
            if (members == 0)
            {
                return;
            }
        }
    }

    private static int KillMembers(int sessionId)
    {
        int members = 0;
        foreach (string folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), out int id) && SessionOf(id) == sessionId)
            {
                _ = Signal(id, KillSignal);
                members++;
            }
        }

        return members;
    }

    /// <summary>This reaches the children that have taken a session id of their own, while their shell lives.</summary>
    private static void KillTree(Process process)
    {
        try
        {
            if (!process.HasExited)
            {
                process.Kill(entireProcessTree: true);
            }
        }
        catch (Exception error) when (error is Win32Exception or AggregateException)
        {
            // It runs as another user. It ends when it next writes to the closed pipe.
        }
    }

    [LibraryImport("libc", EntryPoint = "getsid")]
    private static partial int SessionOf(int process);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);
}
