using System.Diagnostics;

namespace Anpi.Testing;

/// <summary>Runs the product, or another program, as a user would.</summary>
internal static class Tool
{
    public static readonly string Product = Path.Combine(AppContext.BaseDirectory, "anpi.dll");

    public static (int Status, string Output, string Errors) Anpi(params string[] arguments) =>
        Run("dotnet", [Product, .. arguments]);

    public static (int Status, string Output, string Errors) Run(string program, string[] arguments, string input = "")
    {
        using Process process = Start(program, arguments);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }

    public static Process Start(string program, string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    /// <summary>A named pipe, open for both reading and writing so that it outlives whoever is at the other end.</summary>
    public static FileStream Pipe(string path) =>
        Run("mkfifo", [path]).Status == 0
            ? new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0)
            : throw new IOException($"cannot make {path}");

    /// <summary>The limit is far beyond any real wait: it only keeps a failure from hanging.</summary>
    public static void WaitFor(
        Func<bool> condition,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(condition))] string what = ""
    )
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            if (waited.Elapsed > TimeSpan.FromSeconds(90))
            {
                throw new TimeoutException($"never came true: {what}");
            }

            Thread.Sleep(10);
        }
    }
}
