using System.Diagnostics;

namespace Anpi.Testing;

/// <summary><c>anpi serve</c> on a free port of the loopback, over the sample broadcast.</summary>
internal sealed class Served : IDisposable
{
    public const string Pin = "246810";

    private readonly Process _process;

    public Served(string config = $"[web]\npin = {Pin}")
    {
        Scratch.Ingest(Sample.Message(0), Sample.Message(3));
        string configPath = Scratch.Text("anpi.conf", config);
        string[] options = ["--data", Scratch.DataPath, "--urls", "http://127.0.0.1:0", "--config", configPath];
        _process = Tool.Start("dotnet", [Tool.Product, "serve", .. options]);

        // The first line is "Serving on URL".
        string firstLine = _process.StandardOutput.ReadLine()
            ?? throw new IOException(_process.StandardError.ReadToEnd());
        Url = firstLine.Split(' ')[^1];
    }

    public Scratch Scratch { get; } = new();

    public string Url { get; }

    /// <summary>A visitor with cookies of their own.</summary>
    public HttpClient Visitor() =>
        new(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false }) { BaseAddress = new Uri(Url) };

    public void Dispose()
    {
        Tool.Run("kill", [$"{_process.Id}"]);
        _process.WaitForExit();
        Assert.Equal(0, _process.ExitCode);
        _process.Dispose();
        Scratch.Dispose();
    }
}
