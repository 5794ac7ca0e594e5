using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Anpi;

/// <summary>How results and progress are written.</summary>
internal static class Terminal
{
    private static readonly JsonWriterOptions JsonOptions = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };
    private static readonly Stopwatch SinceProgress = Stopwatch.StartNew();
    private static bool _progressShown;

    /// <summary>A file's name must not be able to send the terminal commands.</summary>
    public static string Safe(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? '?' : letter));

    public static string Clock(double seconds) =>
        $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:D2}:{(long)seconds % 60:D2}";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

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

    /// <summary>One line that rewrites itself on a terminal; elsewhere a line every few seconds.</summary>
    public static void Progress(string text)
    {
        lock (SinceProgress)
        {
            if (SinceProgress.Elapsed.TotalSeconds >= (Console.IsErrorRedirected ? 5 : 0.3))
            {
                Console.Error.Write(Console.IsErrorRedirected ? $"{Safe(text)}\n" : $"\r\e[K{Safe(text)}");
                _progressShown = !Console.IsErrorRedirected;
                SinceProgress.Restart();
            }
        }
    }

    public static void EndProgress()
    {
        lock (SinceProgress)
        {
            Console.Error.Write(_progressShown ? "\r\e[K" : "");
            _progressShown = false;
        }
    }
}
