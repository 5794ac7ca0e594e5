using System.Runtime.InteropServices;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Tests;

public class RecognitionTests
{
    private static readonly float[] Speech = Sample.Broadcast[..(15 * Sound.Rate)];

    private static float[] Reference(string name) =>
        [
            .. MemoryMarshal.Cast<byte, float>(
                File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Recognition", name))
            ),
        ];

    private static float[] Features(float[] samples)
    {
        var stream = new FeatureStream();
        List<float> frames = [];
        stream.Push(samples, frames);
        stream.Finish(frames);
        return [.. frames];
    }

    private static void AssertClose(float[] expected, float[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
    }

    [Fact]
    public void Features_match_those_of_training()
    {
        float[] sweep =
        [
            .. Enumerable
                .Range(0, 40_000)
                .Select(n => n / 16_000.0)
                .Select(time =>
                    (float)(
                        Enumerable
                            .Range(1, 17)
                            .Sum(k => Math.Sin(2 * Math.PI * k * (110 * time + 60 * time * time)) / k)
                        * 0.1
                        * Math.Pow(Math.Sin(4 * time), 2)
                    )
                ),
        ];
        AssertClose(Reference("features.f32"), Features(sweep), 1e-3);
    }

    [Fact]
    public void The_shipped_model_gives_the_posteriors_that_the_trained_one_did() =>
        AssertClose(Reference("posteriors.f32"), Sample.Model.Posteriors(Reference("features.f32")), 0.01);

    [Fact]
    public void The_model_is_within_its_size_and_the_calibration_is_its_own()
    {
        Assert.InRange(new FileInfo(Shipped.Path("model/acoustic.onnx")).Length, 1, 12_000_000);
        Assert.Equal(Sample.Model.Identity, Calibration.Default.Model);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Any_chunking_gives_the_same_slots(int seed)
    {
        var random = new Random(seed);
        var recogniser = new Recogniser(Sample.Model);
        List<PhoneSlot> slots = [];
        int at = 0;
        while (at < Speech.Length)
        {
            int size = Math.Min(Speech.Length - at, random.Next(3) == 0 ? random.Next(3) : random.Next(30_000));
            long settled = recogniser.Settled;
            List<PhoneSlot> more = recogniser.Push(Speech.AsSpan(at, size));
            Assert.All(more, slot => Assert.True(slot.Frame >= settled));
            slots.AddRange(more);
            at += size;
        }

        Assert.Equal(
            Posteriorgram.Encode(Recogniser.Recognise(Sample.Model, Speech), 0),
            Posteriorgram.Encode([.. slots, .. recogniser.Finish()], 0)
        );
    }

    [Fact]
    public void Blocks_give_what_one_pass_of_the_net_over_everything_gives()
    {
        var decoder = new SlotDecoder(0);
        List<PhoneSlot> slots = [];
        foreach (float[] frame in Sample.Model.Posteriors(Features(Speech)).Chunk(AcousticModel.Tokens))
        {
            decoder.Push(frame, slots);
        }

        decoder.Finish(slots);
        Assert.Equal(
            slots.Select(slot => (slot.Frame, slot.Best)),
            Recogniser.Recognise(Sample.Model, Speech).Select(slot => (slot.Frame, slot.Best))
        );
    }

    [Fact]
    public void Stored_posteriors_come_back_within_their_precision()
    {
        PhoneSlot[] slots = Recogniser.Recognise(Sample.Model, Speech);
        PhoneSlot[] back = Posteriorgram.Decode(Posteriorgram.Encode(slots, 0), 0);

        Assert.Equal(slots.Select(slot => (slot.Frame, slot.Best)), back.Select(slot => (slot.Frame, slot.Best)));
        AssertClose(
            [.. slots.SelectMany(slot => slot.Guesses.Select(guess => guess.Probability).Append(slot.Long))],
            [.. back.SelectMany(slot => slot.Guesses.Select(guess => guess.Probability).Append(slot.Long))],
            0.02
        );
    }
}
