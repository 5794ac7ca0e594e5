using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Anpi.Files;
using Anpi.Phonetics;
using Microsoft.ML.OnnxRuntime;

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
    public float[] Posteriors(float[] features)
    {
        long[] shape = [1, features.Length / FeatureStream.Bands, FeatureStream.Bands];
        using var input = OrtValue.CreateTensorValueFromMemory(features, shape);
        using var options = new RunOptions();
        using IDisposableReadOnlyCollection<OrtValue> outputs = _session.Value.Run(
            options,
            ["features"],
            [input],
            ["tokens"]
        );
        return [.. outputs[0].GetTensorDataAsSpan<float>()];
    }

    public void Dispose()
    {
        if (_session.IsValueCreated)
        {
            _session.Value.Dispose();
        }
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

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int ReleaseFreedMemory(nuint keep);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeEnvironment(string name, string value, int overwrite);
}
