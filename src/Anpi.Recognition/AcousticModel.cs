using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Anpi.Files;
using Anpi.Phonetics;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace Anpi.Recognition;

/// <summary>The trained net, run by ONNX Runtime on the calling thread. Any number of threads may share one.</summary>
public sealed partial class AcousticModel : IDisposable
{
    /// <summary>CTC tokens: the blank in silence's place, the phones, and a mark that lengthens the vowel before it.</summary>
    public const int Tokens = Phones.Count + 1;
    public const int Blank = Phones.Silence;
    public const int LongMark = Phones.Count;

    /// <summary>The 20 ms frames either side that an output frame depends on.</summary>
    public const int ContextFrames = 43;

    // M_MMAP_THRESHOLD of mallopt(3), and its value at the start.
    private const int MmapThresholdOption = -3;
    private const int MmapThresholdBytes = 128 * 1024;

    private readonly Lazy<InferenceSession> _session;
    private readonly Lazy<string> _identity;

    /// <summary>Nothing is read until it is needed: a typed search never loads the net.</summary>
    public AcousticModel(string? path = null)
    {
        path ??= Shipped.Path("model/acoustic.onnx");
        _session = new(() => Load(path));
        _identity = new(() => HashOf(path));
    }

    /// <summary>Stored with everything recognised, so that a new model is noticed.</summary>
    public string Identity => _identity.Value;

    /// <param name="features">[10 ms frames, <see cref="FeatureStream.Bands"/>]</param>
    /// <returns>Probabilities, [20 ms frames, <see cref="Tokens"/>]</returns>
    public unsafe float[] Posteriors(ReadOnlySpan<float> features)
    {
        long[] shape = [1, features.Length / FeatureStream.Bands, FeatureStream.Bands];
        fixed (float* first = features)
        {
            using var input = OrtValue.CreateTensorValueWithData(
                OrtMemoryInfo.DefaultInstance,
                TensorElementType.Float,
                shape,
                (nint)first,
                (long)features.Length * sizeof(float)
            );
            return Run(input);
        }
    }

    /// <summary>Loads the net now, for a caller that has to wait for its sound anyway.</summary>
    public void Preload() => _ = _session.Value;

    public void Dispose()
    {
        if (_session.IsValueCreated)
        {
            _session.Value.Dispose();
        }
    }

    private float[] Run(OrtValue features)
    {
        using var options = new RunOptions();
        using IDisposableReadOnlyCollection<OrtValue> outputs = _session.Value.Run(
            options,
            ["features"],
            [features],
            ["tokens"]
        );
        return [.. outputs[0].GetTensorDataAsSpan<float>()];
    }

    private static string HashOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file))[..16];
    }

    private static InferenceSession Load(string path)
    {
        // The runtime reads the native environment, which Environment.SetEnvironmentVariable does not reach.
        _ = SetNativeEnvironment("ORT_DISABLE_TELEMETRY", "1", overwrite: 1);
        // Each large block that loading frees would otherwise raise the threshold, and the C library would from then
        // on keep large blocks that anything in the process has freed.
        _ = SetAllocatorOption(MmapThresholdOption, MmapThresholdBytes);
        OrtEnv.Instance().DisableTelemetryEvents();
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            EnableMemoryPattern = false,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR,
        };
        var session = new InferenceSession(path, options);
        // Loading copies the weights several times, and the C library would keep the freed copies for good.
        _ = ReleaseFreedMemory(0);
        return session;
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetAllocatorOption(int option, int value);

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int ReleaseFreedMemory(nuint keep);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeEnvironment(string name, string value, int overwrite);
}
