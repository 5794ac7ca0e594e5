using System.Diagnostics;

namespace Anpi.Index;

/// <summary>The limit on one search's work. It is a time, because on a card the same work may take a hundred times longer.</summary>
public sealed class Deadline(TimeSpan allowed)
{
    private readonly long _began = Stopwatch.GetTimestamp();

    /// <summary>Some work was left undone.</summary>
    public bool CutShort { get; private set; }

    /// <summary>To be asked before a piece of work, which must then be skipped if the answer is no.</summary>
    public bool Allows() => !(CutShort |= Stopwatch.GetElapsedTime(_began) >= allowed);
}
