using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Tests;

public sealed class AudioFileTests : IDisposable
{
    private static readonly float[] Speech = Sample.Question();
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.wav", "-ar 44100 -ac 2")]
    [InlineData("a.wav", "-ar 96000 -c:a pcm_s24le")]
    [InlineData("a.wav", "-ar 22050 -c:a pcm_s32le")]
    [InlineData("a.wav", "-ar 11025 -c:a pcm_u8")]
    [InlineData("a.wav", "-ar 48000 -c:a pcm_f64le -ac 6")]
    [InlineData("a.wav", "-ar 8000 -c:a pcm_mulaw")]
    [InlineData("a.wav", "-c:a pcm_alaw")]
    [InlineData("a.wav", "-c:a adpcm_ima_wav")]
    [InlineData("a.wav", "-rf64 always")]
    [InlineData("a.wav", "-af volume=-60dB -c:a pcm_f32le")]
    [InlineData("a.wav", "-af volume=0.3,dcshift=0.5")]
    [InlineData("a.wav", "-af pan=stereo|c1=c0")]
    [InlineData("a.wav", "-af pan=stereo|c0=c0|c1=-1*c0")]
    [InlineData("a.opus", "-af pan=stereo|c0=c0|c1=-1*c0 -b:a 128k")]
    [InlineData("安否 放送.MP3", "-ar 44100")]
    [InlineData("-a.flac", "")]
    [InlineData("a.M4A", "-ar 44100")]
    [InlineData("a.ogg", "-c:a libvorbis")]
    public void Every_usual_format_gives_the_same_sound(string name, string options)
    {
        float[] read = Sound.Join(AudioFile.Read(Convert(name, options)));

        Assert.InRange(read.Length, Speech.Length - 2, Speech.Length + Sound.Rate / 8);
        Assert.InRange(Math.Abs(Sample.Correlation(read, Speech)), 0.95, 1.001);
    }

    [Fact]
    public void The_sound_of_a_television_recording_is_read() =>
        Assert.True(
            Sample.Says(
                Sound.Join(
                    AudioFile.Read(Convert("tv.ts", "-f lavfi -i color=size=64x64:duration=2 -c:a aac -ar 48000 -ac 2"))
                ),
                Sample.Names[3]
            )
        );

    [Theory]
    [InlineData(0u, 0)]
    [InlineData(uint.MaxValue, 0)]
    [InlineData(4000u, 0)]
    [InlineData(10_000_000u, 1001)]
    public void A_wav_is_read_to_its_real_end_whatever_its_size_field_says(uint size, int cut)
    {
        byte[] bytes = File.ReadAllBytes(_scratch.Wav("a.wav", Speech));
        BitConverter.GetBytes(size).CopyTo(bytes, bytes.AsSpan().IndexOf("data"u8) + 4);
        File.WriteAllBytes(_scratch.Path("a.wav"), bytes[..^cut]);

        Assert.Equal(Speech.Length - (cut + 1) / 2, Sound.Join(AudioFile.Read(_scratch.Path("a.wav"))).Length);
    }

    [Fact]
    public void Tags_after_the_sound_are_not_taken_for_sound()
    {
        File.AppendAllBytes(_scratch.Wav("a.wav", Speech), [.. "LIST"u8, 100, 0, 0, 0, .. new byte[100]]);
        Assert.Equal(Speech.Length, Sound.Join(AudioFile.Read(_scratch.Path("a.wav"))).Length);
    }

    [Fact]
    public void A_playlist_cannot_make_ffmpeg_open_another_file()
    {
        _scratch.Wav("private.wav", Speech);
        Assert.Throws<BadInputException>(() =>
            AudioFile.Read(_scratch.Text("list.wav", "ffconcat version 1.0\nfile private.wav\n")).Count()
        );
    }

    [Fact]
    public void Damage_anywhere_in_a_header_gives_sound_or_a_plain_refusal()
    {
        var random = new Random(1);
        foreach (
            byte[] original in new[]
            {
                File.ReadAllBytes(_scratch.Wav("a.wav", Speech[..2000])),
                File.ReadAllBytes(Sample.QuestionPath()),
            }
        )
        {
            for (int round = 0; round < 25; round++)
            {
                byte[] bytes = original[..random.Next(round % 2 == 0 ? 60 : original.Length - 1, original.Length)];
                bytes[random.Next(12, 48)] = (byte)random.Next(256);
                File.WriteAllBytes(_scratch.Path("b"), bytes);
                Assert.True(
                    Record.Exception(() => AudioFile.Read(_scratch.Path("b")).Count()) is null or BadInputException
                );
            }
        }
    }

    private string Convert(string name, string options)
    {
        Assert.Equal(
            0,
            Tool.Run(
                "ffmpeg",
                [
                    "-v",
                    "error",
                    "-i",
                    _scratch.Wav("clean.wav", Speech),
                    .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    _scratch.Path(name),
                ]
            ).Status
        );
        return _scratch.Path(name);
    }
}
