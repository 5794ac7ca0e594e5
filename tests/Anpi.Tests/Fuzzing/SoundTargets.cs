using Anpi.Audio;

namespace Anpi.Tests;

/// <summary>The parsers of sound files.</summary>
internal static class SoundTargets
{
    // Ten minutes of holes are allowed, and some packets of a few bytes hold 120 ms.
    private const int MostOpusSeconds = 900;

    public static FuzzTarget[] All(Scratch scratch)
    {
        string clean = scratch.Wav("clean.wav", Sample.Question()[8000..11_200]);
        string[] outputs =
        [
            "-ar 8000 -ac 2 a.wav",
            "-t 0.02 -ar 44100 -ac 3 -c:a pcm_s24le b.wav",
            "-t 0.05 -c:a pcm_f32le c.wav",
            "-c:a pcm_mulaw d.wav",
            "-page_duration 40000 -b:a 12k a.opus",
            "-page_duration 40000 -ac 2 -b:a 64k b.opus",
            "-c:a aac a.ts",
            "-c:a mp2 -b:a 32k -mpegts_start_pid 300 b.ts",
        ];
        IEnumerable<string> words = outputs.SelectMany(output => $"-fflags +bitexact {output}".Split(' '));
        string Located(string word) => word is ['a' or 'b' or 'c' or 'd', '.', ..] ? scratch.Path(word) : word;
        Assert.Equal(0, Tool.Run("ffmpeg", ["-v", "error", "-i", clean, .. words.Select(Located)]).Status);

        byte[] Bytes(string name) => File.ReadAllBytes(scratch.Path(name));
        byte[][] wavs = [Bytes("a.wav"), Bytes("b.wav"), Bytes("c.wav"), Bytes("d.wav")];
        byte[][] oggs = [Bytes("a.opus"), Bytes("b.opus"), [.. Bytes("a.opus"), .. Bytes("b.opus")]];
        byte[][] joined =
        [
            [.. Bytes("a.ts"), .. Bytes("b.ts")],
            [.. wavs[3], .. oggs[2], .. wavs[2]],
        ];
        return
        [
            new("wav", wavs, ReadWav, typeof(InvalidDataException)),
            new("ogg", oggs, ReadOpus, typeof(InvalidDataException)) { Mutate = MutateOgg },
            new("joins", joined, Split),
        ];
    }

    private static void ReadWav(byte[] bytes)
    {
        var wav = new WavReader(new MemoryStream(bytes));
        if (wav.IsPlain)
        {
            float[] sound = Sound.Join(Leveller.Level(Converter.Convert(wav.Blocks())));
            Assert.True(sound.All(float.IsFinite));
            Assert.InRange(sound.Length, 0, 4 * bytes.Length);
        }
    }

    private static void ReadOpus(byte[] bytes)
    {
        Assert.True(new OpusReader(new MemoryStream(bytes)).SkipToEnd() >= 0);
        double seconds = new OpusReader(new MemoryStream(bytes)).Blocks().Sum(block => block.Seconds);
        Assert.InRange(seconds, 0, MostOpusSeconds);
    }

    private static void Split(byte[] bytes)
    {
        FilePart[] parts = [.. FilePart.AllOf(new MemoryStream(bytes))];
        Assert.All(parts, part => Assert.InRange(part.Length, 0, bytes.Length));
        Assert.Equal(bytes.Length, parts.Sum(part => part.Length));
    }

    private static byte[] MutateOgg(byte[] file, Random random)
    {
        if (random.Next(4) == 0)
        {
            return Mutation.Of(file, random);
        }

        var stream = new MemoryStream(file);
        List<byte> mutated = [];
        while (OggPage.Read(stream) is { } page)
        {
            mutated.AddRange(MutatePage(page, random).ToBytes());
        }

        return [.. mutated];
    }

    private static OggPage MutatePage(OggPage page, Random random)
    {
        byte[] body = [.. Mutation.Of(page.Body, random), .. page.Body];
        byte[] lacing = [.. page.Lacing];
        random.Shuffle(lacing);
        long granule = random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64);
        return random.Next(20) switch
        {
            0 => page with { Flags = (byte)random.Next(8) },
            1 => page with { Granule = granule, Sequence = (uint)random.Next(9) },
            2 => page with { Serial = (uint)random.Next(3) },
            3 => page with { Lacing = lacing },
            < 9 => page with { Body = body[..page.Body.Length] },
            _ => page,
        };
    }
}
