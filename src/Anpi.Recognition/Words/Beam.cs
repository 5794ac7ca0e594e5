using System.Runtime.CompilerServices;

namespace Anpi.Recognition;

/// <summary>The paths alive at one slot: for each tree node and history the best, and none far behind the best of all.</summary>
internal sealed class Beam(float width, int wantedPaths)
{
    private const int PlaceBits = 14;
    private const int Places = 1 << PlaceBits;
    private const int Capacity = Places / 2;
    private const int Bins = 64;
    private const ulong FibonacciMultiplier = 0x9E3779B97F4A7C15;

    private readonly Trail[] _trails = new Trail[Capacity];

    // A hash table over the trails. A place from an earlier round is empty, so clearing touches none of them.
    private readonly Place[] _places = new Place[Places];
    private int _round = 1;

    public int Count { get; private set; }

    /// <summary>A path at or below this is not kept.</summary>
    public float Floor { get; private set; } = float.NegativeInfinity;

    public ref readonly Trail this[int index] => ref _trails[index];

    public void Clear()
    {
        Count = 0;
        Floor = float.NegativeInfinity;
        _round++;
    }

    /// <summary>Raises the floor as a path with this score would.</summary>
    public void Expect(float score) => Floor = Math.Max(Floor, score - width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Trail trail)
    {
        for (int at = FirstPlace(trail); ; at = (at + 1) % Places)
        {
            ref Place place = ref _places[at];
            bool isEmpty = place.Round != _round;
            if (isEmpty)
            {
                if (Count < Capacity)
                {
                    place = new Place(_round, Count);
                    _trails[Count] = trail;
                    Count++;
                }

                break;
            }

            ref Trail rival = ref _trails[place.Index];
            if (rival.Node == trail.Node && rival.Key == trail.Key)
            {
                if (trail.Score > rival.Score)
                {
                    rival = trail;
                }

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
            float binsAboveFloor = (trail.Score - Floor) * Bins / width;
            counts[(int)Math.Clamp(binsAboveFloor, 0, Bins)]++;
        }

        int bin = Bins;
        int kept = counts[bin];
        while (bin > 0 && kept < wantedPaths)
        {
            bin--;
            kept += counts[bin];
        }

        Floor += Math.Min(bin, Bins - 1) * width / Bins;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstPlace(in Trail trail)
    {
        ulong hash = (ulong)(trail.Key * 31 + trail.Node) * FibonacciMultiplier;
        return (int)(hash >> (64 - PlaceBits));
    }

    private readonly record struct Place(int Round, int Index);
}
