using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class PaperMethodsTests
{
    [Fact]
    public void Each_option_switches_its_part_off()
    {
        PaperMethods[] switchedOff =
        [
            new() { SubwordDp = false },
            new() { FeatureDistance = false },
            new() { AcousticDistance = false },
        ];
        Assert.DoesNotContain(Confidence(PaperMethods.All), switchedOff.Select(Confidence));
        Assert.Equal(
            Ratios(Tolerance.Typed with { FeatureWeight = 0 }, PaperMethods.All),
            Ratios(Tolerance.Typed, switchedOff[1])
        );
        Assert.Equal(
            Ratios(Tolerance.Typed with { AcousticWeight = 0 }, PaperMethods.All),
            Ratios(Tolerance.Typed, switchedOff[2])
        );

        ParsedRequest whole = Parse(PaperMethods.All);
        Assert.NotSame(whole.FirstPass, whole.Words);
        Assert.NotNull(whole.Prosody);

        ParsedRequest onePass = Parse(new PaperMethods { SecondPass = false });
        Assert.Same(onePass.FirstPass, onePass.Words);
        Assert.Null(Parse(new PaperMethods { Prosody = false }).Prosody);
    }

    /// <summary>One phone is heard as a near one, so that every distance has a say.</summary>
    private static double Confidence(PaperMethods methods)
    {
        var judge = new Judge(Calibration.Default, methods);
        var question = Question.Typed("ひらのまきこ");
        var message = new Message(1, 1, RecordingKind.Radio, "radio", 0, 15_000, Sample.Said("ひらのまぎこさんへ"));
        Match match = Match.Best(message, judge.Matchers(question))!;
        return judge.Rank(judge.Seek(question), [match], names: 300)[0].Confidence;
    }

    private static double[] Ratios(Tolerance tolerance, PaperMethods methods) =>
        [.. new Confusions(tolerance, ErrorModels.Default.Radio.Shares, methods).Of(Phones.Parse("k")[0])];

    private static ParsedRequest Parse(PaperMethods methods)
    {
        PhoneSlot[] slots = Sample.Said("ひらのまきこさんおさがしています");
        var unvoiced = new Contour(new double[slots[^1].Frame + 1]);
        return new RequestParser(RequestModel.Default, methods).Parse(slots, unvoiced, adaptation: null);
    }
}
