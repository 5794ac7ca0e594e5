using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using Anpi.Audio.Native;

namespace Anpi.Audio;

/// <summary>The output of a shell command such as <c>rtl_fm</c>: 16-bit little-endian, with its channels interleaved.</summary>
public sealed class CommandInput : ISoundInput
{
    private readonly Process _process;
    private readonly PipeStream _output;
    private readonly byte[] _bytes;
    private readonly int _rate;
    private readonly int _channels;
    private string _complaint = "";
    private int _disposals;

    public CommandInput(string command, int rate, int channels = 1)
    {
        _rate = rate;
        _channels = channels;
        int samplesPerBlock = rate / 10 * channels;
        _bytes = new byte[samplesPerBlock * sizeof(short)];
        _process = ProcessSession.Start(command);
        _output = (PipeStream)_process.StandardOutput.BaseStream;
        _process.StandardInput.Close();
        _process.ErrorDataReceived += (_, line) =>
        {
            if (!string.IsNullOrWhiteSpace(line.Data))
            {
                _complaint = $": {line.Data}";
            }
        };
        _process.BeginErrorReadLine();
        AppDomain.CurrentDomain.ProcessExit += OnProcessExit;
    }

    /// <summary>A command that takes this long over one block has hung.</summary>
    internal TimeSpan Stall { get; init; } = TimeSpan.FromSeconds(10);

    public RawBlock? Read()
    {
        int frames = Fill() / sizeof(short) / _channels;
        if (frames == 0)
        {
            throw Stopped();
        }

        Span<short> samples = MemoryMarshal.Cast<byte, short>(_bytes.AsSpan());
        return RawBlock.Of(samples[..(frames * _channels)], _rate, _channels);
    }

    /// <summary>Ends the command and all that it started.</summary>
    public void Dispose()
    {
        if (Interlocked.Increment(ref _disposals) > 1)
        {
            return;
        }

        AppDomain.CurrentDomain.ProcessExit -= OnProcessExit;
        ProcessSession.Kill(_process);
        _output.Dispose();
        _process.Dispose();
    }

    /// <summary>The service does not wait for a thread that is reading a hung command, so nothing else would end it.</summary>
    private void OnProcessExit(object? sender, EventArgs arguments)
    {
        if (Interlocked.Increment(ref _disposals) == 1)
        {
            ProcessSession.Kill(_process);
        }
    }

    /// <returns>The bytes read, which are fewer than a block only at the end of the output.</returns>
    private int Fill()
    {
        long began = Stopwatch.GetTimestamp();
        int count = 0;
        while (count < _bytes.Length)
        {
            TimeSpan left = Stall - Stopwatch.GetElapsedTime(began);
            if (left <= TimeSpan.Zero)
            {
                throw Stopped();
            }

            if (!PipeWait.UntilReadable(_output, left))
            {
                continue;
            }

            int more = _output.Read(_bytes.AsSpan(count));
            if (more == 0)
            {
                break;
            }

            count += more;
        }

        return count;
    }

    private IOException Stopped() => new($"the radio command stopped sending sound{_complaint}");
}
