using System.Numerics;
using System.Runtime.CompilerServices;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// How likely any string of phones is in a broadcast, as one automaton. Ordinary speech is an n-gram of phones and pauses.
/// From it a name may begin: a surname and then a given name, each a tree of known names that falls back on an n-gram for
/// unknown ones. The n-gram has learnt what comes before and after a name, such as a pause, の or さん.
/// The file is memory-mapped, and any number of threads may share one.
/// </summary>
public sealed class NameModel
{
    /// <summary>The symbol for a pause. The phones' own numbers are the others.</summary>
    internal const int Pause = Phones.Silence;

    /// <summary>The symbol that leaves ordinary speech, a surname or a given name for the next of the three.</summary>
    internal const int Exit = Phones.Count;

    // The states that have fixed numbers.
    internal const int AfterPause = 0;
    internal const int SurnameStart = 1;
    internal const int GivenNameStart = 2;
    internal const int AfterName = 3;

    private const string Kind = "anpi names 1";

    private static readonly Lazy<NameModel> ShippedOne = new(() => Load(Shipped.Path("model/names.bin")));

    private readonly MappedArray<char> _identity;
    private readonly MappedArray<State> _states;
    private readonly MappedArray<Arc> _arcs;

    internal NameModel(MappedArray<char> identity, MappedArray<State> states, MappedArray<Arc> arcs)
    {
        _identity = identity;
        _states = states;
        _arcs = arcs;
    }

    public static NameModel Default => ShippedOne.Value;

    /// <summary>A hash of its contents.</summary>
    public string Identity => _identity.Items.ToString();

    internal int StateCount => _states.Items.Length;

    public static NameModel Load(string path)
    {
        var file = new MappedArrayFile(path, Kind);
        return new NameModel(file.Next<char>(), file.Next<State>(), file.Next<Arc>());
    }

    public NamePrior Prior(Pronunciation name)
    {
        string symbols = name.Symbols;
        double[] byCut = new double[symbols.Length + 1];
        double surname = 1;
        int state = SurnameStart;
        for (int cut = 0; cut <= symbols.Length; cut++)
        {
            double givenName = Through(GivenNameStart, symbols.AsSpan(cut), thenExit: true);
            byCut[cut] = surname * Next(state, Exit).Probability * givenName;
            if (cut < symbols.Length)
            {
                Arc arc = Next(state, symbols[cut]);
                surname *= arc.Probability;
                state = arc.To;
            }
        }

        return new NamePrior(
            AsName: byCut.Sum(),
            AsHalfAlone: byCut[0] + byCut[^1],
            AsHalf: Through(SurnameStart, symbols, thenExit: true) + Through(GivenNameStart, symbols, thenExit: true),
            AsSpeech: Through(AfterPause, symbols, thenExit: false)
        );
    }

    internal void Save(string path)
    {
        var stream = new MemoryStream();
        MappedArrayFile.Write<char>(stream, Kind);
        MappedArrayFile.Write(stream, _identity.Items);
        MappedArrayFile.Write(stream, _states.Items);
        MappedArrayFile.Write(stream, _arcs.Items);
        Folder.ReplaceFile(path, stream.ToArray());
    }

    /// <summary>The probability is 0 when the symbol cannot follow, as a pause cannot within a name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Arc Next(int from, int symbol)
    {
        ReadOnlySpan<State> states = _states.Items;
        ulong bit = 1UL << symbol;
        for (float weight = 1; from >= 0; )
        {
            ref readonly State state = ref states[from];
            if ((state.Symbols & bit) != 0)
            {
                Arc arc = _arcs.Items[state.FirstArc + BitOperations.PopCount(state.Symbols & (bit - 1))];
                return new Arc(weight * arc.Probability, arc.To);
            }

            weight *= state.BackoffWeight;
            from = state.Backoff;
        }

        return default;
    }

    private double Through(int state, ReadOnlySpan<char> symbols, bool thenExit)
    {
        double probability = 1;
        foreach (char symbol in symbols)
        {
            Arc arc = Next(state, symbol);
            probability *= arc.Probability;
            state = arc.To;
        }

        return thenExit ? probability * Next(state, Exit).Probability : probability;
    }

    /// <param name="Symbols">A bit for each symbol that has an arc of its own. They follow each other from <paramref name="FirstArc"/>.</param>
    /// <param name="Backoff">The state that is asked for the other symbols, or -1.</param>
    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 4)]
    internal readonly record struct State(ulong Symbols, int FirstArc, int Backoff, float BackoffWeight);

    internal readonly record struct Arc(float Probability, int To);
}
