using System.Runtime.CompilerServices;

namespace Anpi.Recognition;

/// <summary>A path that is inside a word.</summary>
/// <param name="Node">In the long-term lexicon, or the complement of one in the manuscripts'.</param>
/// <param name="From">The lattice node where the word began.</param>
/// <param name="Key">Of that node's history.</param>
/// <param name="Score">It includes the tree node's hope.</param>
internal readonly record struct Trail(int Node, int From, long Key, float Score);

/// <summary>The paths alive at one slot: for each tree node and history the best, and none far behind the best of all.</summary>
internal sealed class Beam(float width, int most)
{
    private const int Capacity = 1 << 13,
        Places = 2 * Capacity,
        Bins = 64;

    private readonly Trail[] _trails = new Trail[Capacity];
    private readonly (int Round, int Index)[] _places = new (int, int)[Places];
    private int _round = 1;

    public int Count { get; private set; }

    /// <summary>A path at or below this is not kept.</summary>
    public float Floor { get; private set; } = float.NegativeInfinity;

    public ref readonly Trail this[int index] => ref _trails[index];

    public void Clear() => (Count, Floor, _round) = (0, float.NegativeInfinity, _round + 1);

    /// <summary>Raises the floor as a path with this score would.</summary>
    public void Expect(float score) => Floor = Math.Max(Floor, score - width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Trail trail)
    {
        for (int at = (int)((ulong)(trail.Key * 31 + trail.Node) * 0x9E3779B97F4A7C15 >> 50); ; at = (at + 1) % Places)
        {
            ref (int Round, int Index) place = ref _places[at];
            if (place.Round != _round)
            {
                if (Count < Capacity)
                {
                    (place, _trails[Count]) = ((_round, Count), trail);
                    Count++;
                }

                break;
            }

            ref Trail rival = ref _trails[place.Index];
            if (rival.Node == trail.Node && rival.Key == trail.Key)
            {
                rival = trail.Score > rival.Score ? trail : rival;
                break;
            }
        }

        Expect(trail.Score);
    }

    /// <summary>Raises the floor until about the wanted number are above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Narrow()
    {
        Span<int> counts = stackalloc int[Bins + 1];
        foreach (Trail trail in _trails.AsSpan(0, Count))
        {
            counts[(int)Math.Clamp((trail.Score - Floor) * Bins / width, 0, Bins)]++;
        }

        int bin = Bins;
        for (int kept = counts[bin]; bin > 0 && kept < most; kept += counts[bin])
        {
            bin--;
        }

        Floor += Math.Min(bin, Bins - 1) * width / Bins;
    }
}
