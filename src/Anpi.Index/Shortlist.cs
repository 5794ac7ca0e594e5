namespace Anpi.Index;

internal readonly record struct Candidate(long Id, int Cost);

/// <summary>
/// The cheapest documents seen, the later of equals first. What ends up in it does not depend on the order of
/// arrival, so an index and a scan fill it alike.
/// </summary>
/// <param name="beam">How much dearer than the cheapest a document may be.</param>
internal sealed class Shortlist(int size, int threshold, int beam)
{
    private readonly Dictionary<long, int> _costs = [];

    /// <summary>Nothing dearer can still get in. It only falls.</summary>
    public int Threshold { get; private set; } = threshold;

    public void Add(long id, int cost)
    {
        if (cost <= Threshold && cost < _costs.GetValueOrDefault(id, int.MaxValue))
        {
            _costs[id] = cost;
            Threshold = Math.Min(Threshold, cost + beam);
            if (_costs.Count >= 2 * size)
            {
                Best();
            }
        }
    }

    public Candidate[] Best()
    {
        Candidate[] best = [.. _costs.Where(entry => entry.Value <= Threshold).Select(entry => new Candidate(entry.Key, entry.Value))];
        Array.Sort(best, (a, b) => a.Cost != b.Cost ? a.Cost - b.Cost : b.Id.CompareTo(a.Id));
        best = best[..Math.Min(size, best.Length)];
        _costs.Clear();
        foreach (Candidate candidate in best)
        {
            _costs[candidate.Id] = candidate.Cost;
        }

        Threshold = best.Length == size ? best[^1].Cost : Threshold;
        return best;
    }
}
