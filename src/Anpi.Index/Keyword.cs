namespace Anpi.Index;

/// <summary>
/// What is searched for, as a cost for every symbol at every position, so any distance between symbols fits.
/// A match consumes the positions in order. Each is matched to a symbol or deleted, and one symbol of the text
/// may be inserted before a matched one.
/// </summary>
public sealed class Keyword
{
    public const int Alphabet = 48;
    public const int MaxLength = 64;
    public const byte Never = byte.MaxValue;

    private readonly byte[] _substitution;
    private readonly byte[] _deletion;
    private int? _maxThreshold;

    /// <param name="substitution">From a position and a symbol to a cost. Costs above 254 mean never.</param>
    public Keyword(int length, Func<int, int, int> substitution, Func<int, int> deletion, int insertion)
        : this(new byte[length * Alphabet], new byte[length], Cost(Math.Max(1, insertion)))
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, MaxLength);
        for (int position = 0; position < length; position++)
        {
            _deletion[position] = Cost(deletion(position));
            _substitution[position * Alphabet + TextPage.Separator] = Never;
            for (int symbol = 1; symbol < Alphabet; symbol++)
            {
                _substitution[position * Alphabet + symbol] = Cost(substitution(position, symbol));
            }
        }
    }

    private Keyword(byte[] substitution, byte[] deletion, byte insertion)
    {
        _substitution = substitution;
        _deletion = deletion;
        Insertion = insertion;
    }

    public int Length => _deletion.Length;

    public byte Insertion { get; }

    public ReadOnlySpan<byte> Deletion => _deletion;

    /// <summary>Above this, deleting every position would match everywhere, or costs would no longer fit a byte.</summary>
    public int MaxThreshold => _maxThreshold ??= Math.Min(Never, _deletion.Sum(cost => cost)) - 1;

    public ReadOnlySpan<byte> Substitution(int position) => _substitution.AsSpan(position * Alphabet, Alphabet);

    /// <summary>The symbol that fits a position best.</summary>
    internal byte Cheapest(int position)
    {
        ReadOnlySpan<byte> costs = Substitution(position);
        byte cheapest = 1;
        for (byte symbol = 2; symbol < Alphabet; symbol++)
        {
            cheapest = costs[symbol] < costs[cheapest] ? symbol : cheapest;
        }

        return cheapest;
    }

    internal Keyword Slice(Piece piece) =>
        new(
            _substitution[(piece.Start * Alphabet)..(piece.End * Alphabet)],
            _deletion[piece.Start..piece.End],
            Insertion
        );

    private static byte Cost(int value) => (byte)Math.Clamp(value, 0, Never);
}
