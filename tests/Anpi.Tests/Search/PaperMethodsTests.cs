using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class PaperMethodsTests
{
    [Fact]
    public void Each_option_switches_its_part_off()
    {
        Calibration shipped = Calibration.Default;
        Judgement typed = shipped.Typed;
        double Without(Tolerance tolerance) =>
            Confidence(shipped with { Typed = typed with { Tolerance = tolerance } }, PaperMethods.All);

        double withAll = Confidence(shipped, PaperMethods.All);
        double noDp = Confidence(shipped, new PaperMethods { SubwordDp = false });
        double noFeatures = Confidence(shipped, new PaperMethods { FeatureDistance = false });
        double noAcoustics = Confidence(shipped, new PaperMethods { AcousticDistance = false });
        Assert.DoesNotContain(withAll, new[] { noDp, noFeatures, noAcoustics });
        Assert.Equal(Without(typed.Tolerance with { FeatureWeight = 0 }), noFeatures);
        Assert.Equal(Without(typed.Tolerance with { AcousticWeight = 0 }), noAcoustics);

        ParsedRequest whole = Parse(PaperMethods.All);
        Assert.NotSame(whole.FirstPass, whole.Words);
        Assert.NotNull(whole.Prosody);

        ParsedRequest onePass = Parse(new PaperMethods { SecondPass = false });
        Assert.Same(onePass.FirstPass, onePass.Words);
        Assert.Null(Parse(new PaperMethods { Prosody = false }).Prosody);
    }

    /// <summary>One phone is heard as a near one, so that every distance has a say.</summary>
    private static double Confidence(Calibration calibration, PaperMethods methods)
    {
        var judge = new Judge(calibration, methods);
        var question = Question.Typed("ひらのまきこ");
        var message = new Message(1, 1, RecordingKind.Radio, "radio", 0, 15_000, Sample.Said("ひらのまぎこさんへ"));
        Match match = Match.Best(message, judge.Matchers(question))!;
        return judge.Rank(question, [match], hours: 1)[0].Confidence;
    }

    private static ParsedRequest Parse(PaperMethods methods)
    {
        PhoneSlot[] slots = Sample.Said("ひらのまきこさんおさがしています");
        var unvoiced = new Contour(new double[slots[^1].Frame + 1]);
        return new RequestParser(RequestModel.Default, methods).Parse(slots, unvoiced, adaptation: null);
    }
}
