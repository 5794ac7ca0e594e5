using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>A sentence's structure by its pitch alone (Komatsu et al., section 3), and what that says about where the name is.</summary>
public sealed class Prosody
{
    // えー, あのー and えーと have no more phones than this, and draw them out.
    private const int FillerPhones = 5;
    private const double FillerFramesPerPhone = 4.5;

    // A phrase with fewer phones than this is that much less important.
    private const double FullPhrasePhones = 8;

    private readonly double[] _weights;
    private readonly PhoneSlot[] _slots;

    /// <param name="weights">For <see cref="Joint.Terms"/>, then a constant.</param>
    public Prosody(Contour contour, double[] weights, PhoneSlot[] slots)
    {
        _weights = weights;
        _slots = slots;
        Contour = contour;
        Tree = Divide(0, contour.Hertz.Length + 1);
        Phrases = [.. Tree.Phrases];
        Fillers = [.. Phrases.SkipLast(1).TakeWhile(IsFiller)];
        Important = Phrases.Skip(Fillers.Length).MaxBy(Importance)!;
    }

    public Contour Contour { get; }

    public PhraseTree Tree { get; }

    public PhraseTree[] Phrases { get; }

    public PhraseTree[] Fillers { get; }

    public PhraseTree Important { get; }

    /// <summary>The frame after the fillers; 0 when there are none.</summary>
    internal int FillersEnd => Fillers.LastOrDefault()?.End ?? 0;

    internal static double Rate(Joint joint, double[] weights) =>
        joint.Terms.Zip(weights, (term, weight) => term * weight).Sum() + weights[^1];

    private PhraseTree Divide(int start, int end)
    {
        IEnumerable<Joint> inside = Contour.Joints.Where(joint => joint.Frame > start && joint.Frame < end);
        if (inside.MinBy(joint => Rate(joint, _weights)) is not { } weakest)
        {
            return new PhraseTree(start, end);
        }

        PhraseTree left = Divide(start, weakest.Frame);
        PhraseTree right = Divide(weakest.Frame, end);
        return new PhraseTree(start, end, Rate(weakest, _weights), left, right);
    }

    private bool IsFiller(PhraseTree phrase)
    {
        int phones = PhonesIn(phrase);
        return phones <= FillerPhones && VoicedHertz(phrase).Length >= FillerFramesPerPhone * phones;
    }

    /// <summary>What matters is said high, and is not over in a moment (section 2.3).</summary>
    private double Importance(PhraseTree phrase)
    {
        double meanHz = VoicedHertz(phrase).DefaultIfEmpty().Average();
        return meanHz * Math.Min(1, PhonesIn(phrase) / FullPhrasePhones);
    }

    private double[] VoicedHertz(PhraseTree phrase) =>
        [.. Contour.Hertz.Take(phrase.Start..phrase.End).Where(hertz => hertz > 0)];

    private int PhonesIn(PhraseTree phrase) => _slots.Count(slot => slot.IsLikely && phrase.Holds(slot.Frame));
}
