using System.Diagnostics;
using System.Text.Json;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>
/// Reads a user's file in a process of its own, so that one which hangs a parser, fills the memory or overflows the
/// stack cannot stop the recording. The child gets the file on its standard input, and answers in JSON.
/// </summary>
public sealed class IsolatedReader(TimeSpan timeLimit, int heapMegabytes)
{
    /// <summary>The hidden command that calls <see cref="Serve"/>.</summary>
    public const string Command = "read-manuscript";

    public static readonly IsolatedReader Default = new(TimeSpan.FromMinutes(3), heapMegabytes: 192);

    private const string WayOut = "save only the names and their readings as CSV, or split it";

    // One child at a time, so that the page and the watched folder together stay within one limit of memory.
    private static readonly SemaphoreSlim Turn = new(1);

    /// <summary>The child's side.</summary>
    public static void Serve(string name, Stream input, Stream output)
    {
        OfferSelfToOomKiller();
        var file = new MemoryStream();
        input.CopyTo(file);
        ReaderAnswer answer;
        try
        {
            answer = new ReaderAnswer(ManuscriptFile.Read(file.ToArray(), name), Refusal: null);
        }
        catch (BadInputException error)
        {
            answer = new ReaderAnswer(Manuscript: null, error.Message);
        }

        JsonSerializer.Serialize(output, answer, ManuscriptJson.Default.ReaderAnswer);
    }

    /// <param name="name">What its owner calls the file.</param>
    public Manuscript Read(string path, string name, CancellationToken stop)
    {
        byte[] file = ManuscriptFile.Bytes(path);
        Turn.Wait(stop);
        try
        {
            using Process child = Process.Start(StartInfo(name))!;
            try
            {
                return Converse(child, file, name, stop);
            }
            finally
            {
                child.Kill();
                child.WaitForExit();
            }
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>The child inherits the service's protection from the kernel's killer, and must go first instead.</summary>
    private static void OfferSelfToOomKiller()
    {
        try
        {
            File.WriteAllText("/proc/self/oom_score_adj", "1000");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The limit on its heap still holds.
        }
    }

    private static void Feed(Process child, byte[] file)
    {
        try
        {
            using Stream input = child.StandardInput.BaseStream;
            input.Write(file);
        }
        catch (IOException)
        {
            // The child has ended, and its exit status tells of that.
        }
    }

    private ProcessStartInfo StartInfo(string name)
    {
        string host = Environment.ProcessPath ?? "dotnet";
        string[] command = [Command, "--", name];
        string program = Path.Combine(AppContext.BaseDirectory, "anpi.dll");
        ProcessStartInfo start = Path.GetFileName(host) switch
        {
            "anpi" => new(host, command),
            "dotnet" => new(host, [program, .. command]),
            _ => new("dotnet", [program, .. command]),
        };
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{(long)heapMegabytes << 20:X}";
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return start;
    }

    private Manuscript Converse(Process child, byte[] file, string name, CancellationToken stop)
    {
        Task<string> output = child.StandardOutput.ReadToEndAsync(CancellationToken.None);
        Task<string> errors = child.StandardError.ReadToEndAsync(CancellationToken.None);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using (patience.Token.Register(child.Kill))
        {
            patience.CancelAfter(timeLimit);
            Feed(child, file);
            child.WaitForExit();
        }

        stop.ThrowIfCancellationRequested();
        if (child.ExitCode != 0)
        {
            string cause = patience.IsCancellationRequested
                ? $"reading it takes more than {timeLimit.TotalSeconds} s"
                : CauseOfCrash(errors.Result);
            throw new BadInputException($"{name}: {cause}; {WayOut}");
        }

        ReaderAnswer answer = JsonSerializer.Deserialize(output.Result, ManuscriptJson.Default.ReaderAnswer)!;
        return answer.Manuscript ?? throw new BadInputException(answer.Refusal!);
    }

    private string CauseOfCrash(string errors)
    {
        bool isMemory =
            errors == "" || Letters.Unspaced(errors).Contains("OutOfMemory", StringComparison.OrdinalIgnoreCase);
        return isMemory
            ? $"reading it needs more than {heapMegabytes} MB of memory, or more than is free"
            : $"the reader failed on it ({errors.Split('\n')[0]})";
    }
}

/// <summary>One of the two is null.</summary>
internal sealed record ReaderAnswer(Manuscript? Manuscript, string? Refusal);
