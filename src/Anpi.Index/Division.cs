namespace Anpi.Index;

/// <summary>A stretch of a keyword's positions.</summary>
public readonly record struct Piece(int Start, int Length)
{
    public int End => Start + Length;
}

/// <summary>
/// The rule by which a keyword is searched for in a large text. A match counts when it is within <paramref name="Threshold"/>,
/// and one of the <paramref name="Pieces"/> is within <paramref name="PieceThreshold"/> at a suffix in it: Katsurada's m = 1.
/// By his equation 1, n pieces lose no match within n times their threshold. Fewer are taken where a card cannot afford
/// that, and a dearer match is then still found if its errors spare one piece.
/// </summary>
public sealed record Division(int Threshold, Piece[] Pieces, int PieceThreshold);
