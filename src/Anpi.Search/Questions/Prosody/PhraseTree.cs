namespace Anpi.Search;

/// <summary>A stretch of frames, and the two that its weakest joint divides it into.</summary>
/// <param name="Rate">That joint's connection rate. Below zero it lies between phrases.</param>
public sealed record PhraseTree(
    int Start,
    int End,
    double Rate = double.PositiveInfinity,
    PhraseTree? Left = null,
    PhraseTree? Right = null
)
{
    public IEnumerable<PhraseTree> Phrases => Rate < 0 ? Left!.Phrases.Concat(Right!.Phrases) : [this];

    public bool Holds(long frame) => frame >= Start && frame < End;
}
