using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Anpi.Audio;

/// <summary>The output of a shell command such as <c>rtl_fm</c>: 16-bit little-endian mono.</summary>
public sealed class CommandInput : ISoundInput
{
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(10);

    private readonly Process _process;
    private readonly byte[] _bytes;
    private readonly int _rate;
    private string _complaint = "";

    public CommandInput(string command, int rate)
    {
        _rate = rate;
        int samplesPerBlock = rate / 10;
        _bytes = new byte[samplesPerBlock * sizeof(short)];
        _process = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-c", command])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        _process.StandardInput.Close();
        _process.ErrorDataReceived += (_, line) =>
        {
            if (!string.IsNullOrWhiteSpace(line.Data))
            {
                _complaint = $": {line.Data}";
            }
        };
        _process.BeginErrorReadLine();
    }

    public RawBlock? Read()
    {
        int count;
        using (var stalled = new CancellationTokenSource(Stall))
        using (stalled.Token.Register(Kill))
        {
            count = _process.StandardOutput.BaseStream.ReadAtLeast(_bytes, _bytes.Length, throwOnEndOfStream: false);
        }

        if (count < sizeof(short))
        {
            throw new IOException($"the radio command stopped sending sound{_complaint}");
        }

        return RawBlock.Of(MemoryMarshal.Cast<byte, short>(_bytes.AsSpan(0, count)), _rate, channels: 1);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Kill() => _process.Kill(entireProcessTree: true);
}
