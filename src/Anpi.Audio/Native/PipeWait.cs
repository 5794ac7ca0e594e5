using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace Anpi.Audio.Native;

/// <summary>Waits on a pipe on the caller's own thread, so that a busy thread pool cannot delay the radio.</summary>
internal static partial class PipeWait
{
    private const short Readable = 1;

    /// <returns>True when a read would not block. False when the time ran out, or a signal came first.</returns>
    public static bool UntilReadable(PipeStream pipe, TimeSpan limit)
    {
        var request = new Request { File = (int)pipe.SafePipeHandle.DangerousGetHandle(), Wanted = Readable };
        return Poll(ref request, count: 1, (int)Math.Ceiling(limit.TotalMilliseconds)) > 0;
    }

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref Request request, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct Request
    {
        public int File;
        public short Wanted;
        public short Found;
    }
}
