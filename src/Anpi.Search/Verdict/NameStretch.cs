using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>How well one string of phones explains a stretch of a message, against all its rivals.</summary>
/// <param name="Ratio">The message's likelihood if this was read there, over its likelihood with any names and words.</param>
/// <param name="HalfRatio">The part of that ratio in which it is only half of a longer name.</param>
/// <param name="Posterior">The probability that it was read there, by the sound alone.</param>
/// <param name="WholePosterior">The part of that in which it is the whole name.</param>
internal readonly record struct NameFit(double Ratio, double HalfRatio, double Posterior, double WholePosterior);

/// <summary>The place in a message where a question matched, with what the name model makes of it.</summary>
internal sealed class NameStretch
{
    // The name that was really read may reach this many slots further than the match.
    private const int ReachSlots = 14;

    // An import has no slots that are probably no phone, so fewer reach as far.
    private const int ReachPhones = 10;

    // A word may begin at any of this many phones for each name that is read.
    private const double PhonesPerName = 30;

    // A part that a string is less likely than this to play is not tried.
    private const double LeastShare = 0.01;

    private const int DecodedNames = 6;

    private readonly Match _match;
    private readonly NameWindow _name;
    private readonly NameWindow _surname;
    private readonly NameWindow _givenName;
    private readonly NameWindow _word;

    public NameStretch(Match match)
    {
        _match = match;
        Message message = match.Message;
        int reach = message.HasAudio ? ReachSlots : ReachPhones;
        Range part = Math.Max(0, match.Alignment.First - reach)..Math.Min(
            message.Slots.Length,
            match.Alignment.Last + reach
        );
        var heard = new Likelihoods(message.Slots, ErrorModels.Default.Radio, isTimed: message.HasAudio, part: part);
        NameMarks? stored = message.NameMarks is null ? null : NameMarks.Decode(message.NameMarks, heard);
        NameMarks marks = stored ?? NameLattice.QuickForThread.Mark(heard);

        int middle = heard.StepOf((match.Alignment.First + match.Alignment.Last) / 2);
        double[] anywhere = [.. Enumerable.Repeat(1.0, heard.Count + 1)];
        NameWindow Between(double[] begins, double[] ends) =>
            new NameWindow(heard, marks.Scales, begins, ends).Across(middle);
        _name = Between(marks.Begins, marks.Ends);
        _surname = Between(marks.Begins, marks.Joint.Onward);
        _givenName = Between(marks.Joint.Reached, marks.Ends);
        _word = Between(anywhere, anywhere);
    }

    /// <summary>The names that were likeliest read here, best first.</summary>
    public Pronunciation[] Likeliest =>
        _match.LikeliestNames ??= NameDecoder.Decode(NameModel.Default, _name, DecodedNames).Names;

    public NameFit[] Fit(IReadOnlyList<SupposedName> names)
    {
        double[] Score(NameWindow window, Func<NamePrior, double> share) =>
            window.Score([.. names.Select(name => share(name.Prior) >= LeastShare ? name.Way : new Pronunciation(""))]);

        double[] asName = Score(_name, _ => 1);
        double[] asSurname = Score(_surname, prior => prior.IsHalf);
        double[] asGivenName = Score(_givenName, prior => prior.IsHalf);
        double[] asWord = Score(_word, prior => prior.IsWord);
        NameFit FitOf(SupposedName name, int n)
        {
            NamePrior prior = name.Prior;
            double asHalf = asSurname[n] + asGivenName[n];
            double ratio =
                (1 - prior.IsWord) * asName[n] + prior.IsHalf * asHalf + prior.IsWord * asWord[n] / PhonesPerName;
            double posterior =
                prior.AsName * asName[n]
                + prior.IsHalf * prior.AsHalf * asHalf
                + prior.IsWord * prior.AsSpeech * asWord[n];
            return new NameFit(
                ratio,
                prior.IsHalf * asHalf,
                Math.Min(1, posterior),
                Math.Min(1, prior.AsName * asName[n])
            );
        }

        return [.. names.Select(FitOf)];
    }
}
