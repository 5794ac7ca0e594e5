using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Anpi;

/// <summary>How results and progress are written.</summary>
internal static class Terminal
{
    private const string EraseLine = "\r\e[K";

    private static readonly JsonWriterOptions JsonOptions = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
    private static readonly TimeSpan TerminalProgressInterval = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan RedirectedProgressInterval = TimeSpan.FromSeconds(5);
    private static readonly Lock ProgressGate = new();
    private static readonly Stopwatch SinceProgress = Stopwatch.StartNew();
    private static bool _progressShown;

    /// <summary>A file's name must not be able to send the terminal commands.</summary>
    public static string Safe(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));

    public static string Clock(double seconds)
    {
        long whole = (long)seconds;
        return $"{whole / 3600}:{whole / 60 % 60:D2}:{whole % 60:D2}";
    }

    public static string ClockRange(long startMs, long endMs) => $"{Clock(startMs / 1000.0)}-{Clock(endMs / 1000.0)}";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public static void Line(string text)
    {
        EndProgress();
        Console.WriteLine(Safe(text));
    }

    public static void Log(string line) => Console.Error.WriteLine(Safe(line));

    public static void Json(JsonObject value)
    {
        var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, JsonOptions))
        {
            value.WriteTo(writer);
        }

        Console.WriteLine(System.Text.Encoding.UTF8.GetString(buffer.ToArray()));
    }

    /// <summary>On a terminal this is one line that rewrites itself. Elsewhere it is a new line every few seconds.</summary>
    public static void Progress(string text)
    {
        bool redirected = Console.IsErrorRedirected;
        TimeSpan interval = redirected ? RedirectedProgressInterval : TerminalProgressInterval;
        lock (ProgressGate)
        {
            if (SinceProgress.Elapsed < interval)
            {
                return;
            }

            Console.Error.Write(redirected ? Safe(text) + "\n" : EraseLine + Safe(text));
            _progressShown = !redirected;
            SinceProgress.Restart();
        }
    }

    public static void EndProgress()
    {
        lock (ProgressGate)
        {
            if (_progressShown)
            {
                Console.Error.Write(EraseLine);
                _progressShown = false;
            }
        }
    }
}
