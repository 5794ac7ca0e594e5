namespace Anpi.Index;

/// <summary>
/// What is searched for, as a cost for every symbol at every position, so any distance between symbols fits.
/// A match consumes the positions in order. Each is matched to a symbol or deleted, and one symbol of the text
/// may be inserted before a matched one.
/// </summary>
public sealed class Keyword
{
    public const int Alphabet = 48;
    public const byte Never = byte.MaxValue;

    private readonly byte[] _substitution,
        _deletion;

    /// <param name="substitution">From a position and a symbol to a cost. Costs above 254 mean never.</param>
    public Keyword(int length, Func<int, int, int> substitution, Func<int, int> deletion, int insertion)
    {
        static byte Cost(int value) => (byte)Math.Clamp(value, 0, Never);
        _substitution = new byte[length * Alphabet];
        for (int at = 0; at < _substitution.Length; at++)
        {
            _substitution[at] =
                at % Alphabet == Transcript.Separator ? Never : Cost(substitution(at / Alphabet, at % Alphabet));
        }

        _deletion = [.. Enumerable.Range(0, length).Select(position => Cost(deletion(position)))];
        Insertion = Cost(Math.Max(1, insertion));
        MaxThreshold = Math.Min(Never, _deletion.Sum(cost => cost)) - 1;
    }

    public int Length => _deletion.Length;

    public byte Insertion { get; }

    public ReadOnlySpan<byte> Deletion => _deletion;

    /// <summary>Above this, deleting every position would match everywhere, or costs would no longer fit a byte.</summary>
    public int MaxThreshold { get; }

    public ReadOnlySpan<byte> Substitution(int position) => _substitution.AsSpan(position * Alphabet, Alphabet);

    public Keyword Slice(int start, int length) =>
        new(
            length,
            (position, symbol) => Substitution(start + position)[symbol],
            position => _deletion[start + position],
            Insertion
        );
}
