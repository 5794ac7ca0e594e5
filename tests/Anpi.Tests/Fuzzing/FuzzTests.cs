using System.Diagnostics;

namespace Anpi.Tests;

/// <summary>
/// Gives every parser the damaged input of each seed in turn. <c>ANPI_FUZZ_SECONDS</c> makes it go on for that long,
/// and <c>ANPI_FUZZ_SEED</c> sets the first seed.
/// </summary>
public sealed class FuzzTests : IDisposable
{
    private const int QuickSeeds = 400;
    private const long MostAllocatedBytes = 256 << 20;

    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(90);

    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, string> _failures = [];
    private volatile string _current = "";
    private long _inputs;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void No_damage_makes_a_parser_crash_hang_or_fill_the_memory()
    {
        FuzzTarget[] targets = [.. SoundTargets.All(_scratch), .. new StoredTargets(_scratch).All()];
        foreach (FuzzTarget target in targets)
        {
            Array.ForEach(target.Good, target.Parse);
        }

        var fuzzing = new Thread(() => Fuzz(targets)) { IsBackground = true };
        fuzzing.Start();
        string before = _current;
        while (!fuzzing.Join(Hang))
        {
            Assert.True(_current != before, $"{before} hangs");
            before = _current;
        }

        Console.WriteLine($"{_inputs} inputs to {targets.Length} parsers");
        Assert.True(_failures.Count == 0, string.Join("\n\n", _failures.Values));
    }

    private static int Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : 0;

    private void Fuzz(FuzzTarget[] targets)
    {
        int first = Setting("ANPI_FUZZ_SEED");
        int seconds = Setting("ANPI_FUZZ_SECONDS");
        var running = Stopwatch.StartNew();
        for (int seed = first; seed < first + QuickSeeds || running.Elapsed.TotalSeconds < seconds; seed++)
        {
            foreach (FuzzTarget target in targets)
            {
                _current = $"{target.Name} with seed {seed}";
                Try(target, seed);
                _inputs++;
            }
        }
    }

    private void Try(FuzzTarget target, int seed)
    {
        long allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        Exception? error = Record.Exception(() => target.Parse(target.Input(seed)));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        if (error is not null && !target.Refusals.Contains(error.GetType()))
        {
            Fail($"{target.Name} {error.GetType()} {error.TargetSite}", error.ToString());
        }

        if (allocated > MostAllocatedBytes)
        {
            Fail($"{target.Name} memory", $"{allocated:N0} bytes were allocated");
        }
    }

    /// <summary>The first of each kind is kept, and shown at once since a long run may have hours to go.</summary>
    private void Fail(string kind, string detail)
    {
        if (_failures.TryAdd(kind, $"{_current}: {detail}"))
        {
            Console.WriteLine(_failures[kind]);
        }
    }
}
