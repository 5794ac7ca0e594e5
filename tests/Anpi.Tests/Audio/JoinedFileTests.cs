using Anpi.Audio;

namespace Anpi.Tests;

public sealed class JoinedFileTests : IDisposable
{
    private static readonly float[] First = Sample.Broadcast[..(6 * Sound.Rate)];
    private static readonly float[] Second = Sample.Question();

    private readonly Scratch _scratch = new();
    private readonly SoundReport _report = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("-f opus", 100, "-f opus -ac 2")]
    [InlineData("-f opus", 0, "-f ogg -c:a libvorbis")]
    [InlineData("-f wav", 1001, "-f wav -ar 8000")]
    [InlineData("-f flac", 0, "-f flac -ar 22050")]
    [InlineData("-f mp4", 0, "-f mp4")]
    [InlineData("-f mpegts -c:a aac", 0, "-f mpegts -c:a aac -mpegts_start_pid 400")]
    [InlineData("-f mpegts -c:a aac", 50, "-f mpegts -c:a mp2 -mpegts_pmt_start_pid 500")]
    public void A_stream_appended_to_another_is_read_too(string first, int cutBytes, string second)
    {
        float[] read = Read([.. Encoded(First, first)[..^cutBytes], .. Encoded(Second, second)]);

        Assert.InRange(read.Length - First.Length - Second.Length, -1.1 * Sound.Rate, 0.5 * Sound.Rate);
        Assert.True(Sample.Says(read[^(Second.Length + Sound.Rate / 2)..], Sample.Names[3]));
    }

    [Fact]
    public void Ingest_keeps_what_it_can_read_and_says_how_much_it_left_out()
    {
        byte[] good = File.ReadAllBytes(Sample.QuestionPath());
        File.WriteAllBytes(_scratch.Path("joined"), [.. good, .. "RIFF\0\0\0\0WAVE"u8, .. new byte[488], .. good]);

        (int status, _, string errors) = Tool.Anpi("ingest", "--data", _scratch.DataPath, _scratch.Path("joined"));

        Assert.Equal(0, status);
        Assert.Contains("500 bytes", errors);
        Assert.Equal(2 * Second.Length / Sound.SamplesPerMs, Archive.Recording.All(_scratch.Data)[0].Extent().EndMs);
    }

    [Theory]
    [InlineData("-f opus")]
    [InlineData("-f flac")]
    public void The_seconds_lost_to_damage_are_reported(string format)
    {
        byte[] bytes = Encoded(First, format);
        bytes.AsSpan(bytes.Length / 3, bytes.Length / 3).Clear();

        Read(bytes);

        Assert.Matches("^about [2-4] s were left out", Assert.Single(_report.Omissions));
    }

    [Fact]
    public void Pages_with_wild_times_cannot_make_hours_of_silence()
    {
        var file = new MemoryStream();
        _ = new OpusWriter(file, [], []);
        for (uint page = 1; page <= 50; page++)
        {
            file.Write(OggPage.Of(OggPage.NoFlags, granule: (long)page << 30, sequence: 3 * page, []).ToBytes());
        }

        file.Position = 0;
        Assert.InRange(new OpusReader(file).Blocks().Sum(block => block.Seconds), 600, 610);
    }

    private float[] Read(byte[] bytes)
    {
        File.WriteAllBytes(_scratch.Path("a, b"), bytes);
        return Sound.Join(AudioFile.Read(_scratch.Path("a, b"), _report, channel: null));
    }

    private byte[] Encoded(float[] sound, string options)
    {
        string[] arguments =
        [
            "-y",
            "-i",
            _scratch.Wav("clean.wav", sound),
            .. options.Split(' '),
            _scratch.Path("out"),
        ];
        Assert.Equal(0, Tool.Run("ffmpeg", arguments).Status);
        return File.ReadAllBytes(_scratch.Path("out"));
    }
}
