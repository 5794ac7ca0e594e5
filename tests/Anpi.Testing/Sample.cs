using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Testing;

/// <summary>The demo's synthetic broadcast of five messages, and the real model.</summary>
internal static class Sample
{
    public static readonly string BroadcastPath = Shipped.Path("sample/broadcast.opus");
    public static readonly float[] Broadcast = Sound.Join(AudioFile.Read(BroadcastPath));
    public static readonly AcousticModel Model = new();
    public static readonly Judge Judge = new(Calibration.Default);

    /// <summary>The addressee of each message, in kana.</summary>
    public static readonly string[] Names =
    [
        .. TabSeparated.Rows(Shipped.Path("sample/broadcast.tsv"), "name").Select(row => row.Fields[0]),
    ];

    /// <summary>Each message's speech, found by the silences around it and not by the product.</summary>
    public static readonly Range[] Spans = FindSpans();

    public static string QuestionPath(string name = "question") => Shipped.Path($"sample/{name}.opus");

    public static float[] Question(string name = "question") => Sound.Join(AudioFile.Read(QuestionPath(name)));

    public static float[] Silence(double seconds) => new float[(int)(seconds * Sound.Rate)];

    public static float[] Message(int number) => [.. Silence(0.7), .. Broadcast[Spans[number]], .. Silence(0.7)];

    /// <summary>The middle of the last pause within a message, found by its silence and not by the product.</summary>
    public static int LastPauseIn(float[] message)
    {
        int[] loud = [.. Enumerable.Range(0, message.Length).Where(n => Math.Abs(message[n]) > 0.01)];
        (int before, int after) = loud.Zip(loud.Skip(1)).Last(gap => gap.Second - gap.First > Sound.Rate / 4);
        return (before + after) / 2;
    }

    public static float[] Noise(double seconds, float level, int seed = 1)
    {
        var random = new Random(seed);
        return Array.ConvertAll(Silence(seconds), _ => level * (random.NextSingle() + random.NextSingle() - 1));
    }

    public static float[] Tone(double seconds, double hertz, int rate = Sound.Rate, float level = 0.5f) =>
        [
            .. Enumerable
                .Range(0, (int)(seconds * rate))
                .Select(n => level * (float)Math.Sin(2 * Math.PI * hertz * n / rate)),
        ];

    /// <summary>Slots as a sure recogniser would give them, a phone every 80 ms.</summary>
    public static PhoneSlot[] Said(string kana, double atSeconds = 0) =>
        [
            .. Kana.Pronounce(Kana.Katakana(kana))
                .Where(slot => slot.IsLikely)
                .Select(
                    (slot, n) =>
                        slot with
                        {
                            Frame = (long)(atSeconds * 50) + 4 * n,
                            Guesses = [new Guess(slot.Best, 0.999f)],
                        }
                ),
        ];

    /// <summary>Whether the name is spoken in the sound.</summary>
    public static bool Says(float[] sound, string name)
    {
        PosteriorMatcher matcher = Judge.Matchers(Anpi.Search.Question.Typed(name))[0];
        return matcher.Align(Recogniser.Recognise(Model, sound))?.Score > matcher.BestScore / 2;
    }

    public static double Correlation(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        double sum = 0;
        for (int n = 0; n < Math.Min(a.Length, b.Length); n++)
        {
            sum += a[n] * b[n];
        }

        return sum / (Sound.Rms(a) * Sound.Rms(b) * Math.Sqrt((double)a.Length * b.Length));
    }

    private static Range[] FindSpans()
    {
        int[] loud = [.. Enumerable.Range(0, Broadcast.Length).Where(n => Math.Abs(Broadcast[n]) > 0.01)];
        int[] starts =
        [
            0,
            .. Enumerable.Range(1, loud.Length - 1).Where(n => loud[n] - loud[n - 1] > 1.2 * Sound.Rate),
            loud.Length,
        ];
        return [.. starts.Zip(starts.Skip(1), (first, next) => loud[first]..loud[next - 1])];
    }
}
