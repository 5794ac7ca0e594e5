namespace Anpi.Index;

public readonly record struct Candidate(long Id, int Cost);

/// <summary>
/// The cheapest documents seen, the later of equals first. What ends up in it does not depend on the order of
/// arrival, so an index and a scan fill it alike.
/// </summary>
/// <param name="beam">How much dearer than the cheapest a document may be.</param>
/// <param name="exists">A document that has been deleted since it was indexed must not narrow the beam.</param>
public sealed class Shortlist(int size, int threshold, int beam, Func<long, bool>? exists = null)
{
    private readonly Dictionary<long, int> _costs = new(2 * size);
    private readonly Candidate[] _sorted = new Candidate[2 * size];

    // The last that was kept when it was last full.
    private Candidate? _last;

    /// <summary>Nothing dearer can still get in. It only falls.</summary>
    public int Threshold { get; private set; } = threshold;

    /// <summary>When it is false, it stays so, and is false for every earlier or dearer document.</summary>
    public bool Admits(long id, int cost) =>
        cost <= Threshold && !(_last is { } last && cost == last.Cost && id < last.Id);

    public void Add(long id, int cost)
    {
        if (Admits(id, cost) && cost < _costs.GetValueOrDefault(id, int.MaxValue))
        {
            _costs[id] = cost;
            Threshold = cost + beam < Threshold && exists?.Invoke(id) != false ? cost + beam : Threshold;
            if (_costs.Count >= 2 * size)
            {
                Trim();
            }
        }
    }

    public Candidate[] Best() => _sorted[..Trim()];

    /// <summary>Drops all but the best, which may lower the threshold.</summary>
    public int Trim()
    {
        int count = 0;
        foreach ((long id, int cost) in _costs)
        {
            _sorted[count] = new Candidate(id, cost);
            count += cost <= Threshold ? 1 : 0;
        }

        _sorted.AsSpan(0, count).Sort(static (a, b) => a.Cost != b.Cost ? a.Cost - b.Cost : b.Id.CompareTo(a.Id));
        count = Math.Min(size, count);
        _costs.Clear();
        foreach (Candidate candidate in _sorted.AsSpan(0, count))
        {
            _costs[candidate.Id] = candidate.Cost;
        }

        if (count == size)
        {
            _last = _sorted[count - 1];
            Threshold = _last.Value.Cost;
        }

        return count;
    }
}
