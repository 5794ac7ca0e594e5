using Anpi.Phonetics;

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

/// <summary>A sentence's structure by its pitch alone (Komatsu et al., section 3), and what that says about where the name is.</summary>
public sealed class Prosody
{
    // えー, あのー and えーと have no more phones than this, and draw them out.
    private const int FillerPhones = 5;
    private const double FillerFramesPerPhone = 4.5;

    /// <param name="weights">For <see cref="Joint.Terms"/>, then a constant.</param>
    public Prosody(Contour contour, double[] weights, PhoneSlot[] slots)
    {
        PhraseTree Divide(int start, int end) =>
            contour.Joints.Where(joint => joint.Frame > start && joint.Frame < end).MinBy(joint => Rate(joint, weights))
                is not { } weakest
                ? new PhraseTree(start, end)
                : new PhraseTree(
                    start,
                    end,
                    Rate(weakest, weights),
                    Divide(start, weakest.Frame),
                    Divide(weakest.Frame, end)
                );
        (Contour, Tree) = (contour, Divide(0, contour.Hertz.Length + 1));
        Phrases = [.. Tree.Phrases];
        double[] Voiced(PhraseTree phrase) =>
            [.. contour.Hertz.Take(phrase.Start..phrase.End).Where(hertz => hertz > 0)];
        int Phones(PhraseTree phrase) => slots.Count(slot => slot.IsLikely && phrase.Holds(slot.Frame));
        Fillers =
        [
            .. Phrases
                .SkipLast(1)
                .TakeWhile(phrase =>
                    Phones(phrase) <= FillerPhones && Voiced(phrase).Length >= FillerFramesPerPhone * Phones(phrase)
                ),
        ];
        // What matters is said high, and is not over in a moment (section 2.3).
        Important = Phrases
            .Skip(Fillers.Length)
            .MaxBy(phrase => Voiced(phrase).DefaultIfEmpty().Average() * Math.Min(1, Phones(phrase) / 8.0))!;
    }

    public Contour Contour { get; }

    public PhraseTree Tree { get; }

    public PhraseTree[] Phrases { get; }

    public PhraseTree[] Fillers { get; }

    public PhraseTree Important { get; }

    public static double Rate(Joint joint, double[] weights) =>
        joint.Terms.Zip(weights, (term, weight) => term * weight).Sum() + weights[^1];
}
