using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Anpi.Recognition;

/// <summary>One way of spelling the start of a name, with its probability.</summary>
/// <param name="Hash">Of the whole spelling. It is 0 for the empty one.</param>
/// <param name="Spelling">A node of the decoder's tree of spellings.</param>
/// <param name="Pending">A last phone that is not in that tree yet, or 0. Most paths are dropped before it need be.</param>
internal record struct NamePath(ulong Hash, int Spelling, byte Pending, int State, bool IsWord, double Mass);

/// <summary>Paths, in which those with the same spelling and state are added up. It is filled again and again.</summary>
internal sealed class NamePaths
{
    private readonly List<NamePath> _paths = [];
    private readonly Dictionary<ulong, int> _places = [];
    private double[] _negatedMasses = [];

    public double BestMass { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in NamePath path)
    {
        ulong key = path.Hash + (ulong)(2L * path.State + (path.IsWord ? 1 : 0));
        ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(_places, key, out bool exists);
        if (!exists)
        {
            place = _paths.Count;
            _paths.Add(path with { Mass = 0 });
        }

        ref NamePath sum = ref CollectionsMarshal.AsSpan(_paths)[place];
        sum.Mass += path.Mass;
        BestMass = Math.Max(BestMass, sum.Mass);
    }

    /// <summary>Adds the best to the list, best first, and forgets them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveBestTo(List<NamePath> list, int count, double least)
    {
        if (_negatedMasses.Length < _paths.Count)
        {
            _negatedMasses = new double[_paths.Capacity];
        }

        Span<NamePath> paths = CollectionsMarshal.AsSpan(_paths);
        int kept = 0;
        foreach (NamePath path in paths)
        {
            if (path.Mass > least)
            {
                _negatedMasses[kept] = -path.Mass;
                paths[kept++] = path;
            }
        }

        _negatedMasses.AsSpan(0, kept).Sort(paths[..kept]);
        list.AddRange(paths[..Math.Min(kept, count)]);
        _paths.Clear();
        _places.Clear();
        BestMass = 0;
    }
}
