using Anpi.Audio;
using Anpi.Search;

namespace Anpi.Tests;

/// <summary>One airing, as two radios received it.</summary>
public sealed class CopiesTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_copy_with_other_noise_level_and_offset_is_set_aside_and_is_no_news()
    {
        var watches = new WatchList(_scratch.Data);
        watches.Add(Sample.Names[3], voice: null, new Bookmark(0, 0, 0), known: []);
        _scratch.Ingest(Sample.Message(3), Sample.Message(0));
        _scratch.Ingest(Received([.. Sample.Message(3), .. Sample.Message(0)]));

        Playlist playlist = _scratch.Search(Sample.Names[3]).Playlist;
        new Watcher(_scratch.Data, _scratch.Database, Sample.Model, Sample.Judge, new LatestText(_scratch.Data))
        {
            Slice = TimeSpan.MaxValue,
        }.Check();

        Assert.False(Repeats.AreSame(Assert.Single(playlist.Items).Contents, Assert.Single(playlist.Further).Contents));
        Assert.Single(watches.All()[0].News);
    }

    [Fact]
    public void A_copy_of_a_list_is_set_aside_with_its_heading()
    {
        _scratch.Ingest(Sample.Question("list"));
        _scratch.Ingest(Received(Sample.Question("list")));

        Playlist playlist = _scratch.Search("いしかわはるみ").Playlist;

        Assert.NotNull(Assert.Single(playlist.Items).Excerpt.Heading);
        Assert.Single(playlist.Further);
    }

    [Fact]
    public void A_message_that_has_the_same_time_and_neighbour_but_has_one_other_syllable_is_played_too()
    {
        float[] changed = Sample.Message(3);
        int syllable = Sound.Rate / 8;
        int at = Sample.LastPauseIn(changed) + Sound.Rate / 2;
        Sample.Message(0).AsSpan(Sound.Rate, syllable).CopyTo(changed.AsSpan(at));
        _scratch.Ingest(Sample.Message(3), Sample.Message(0));
        _scratch.Ingest(Received([.. changed, .. Sample.Message(0)]));

        Assert.Equal(2, _scratch.Search(Sample.Names[3]).Playlist.Items.Length);
    }

    /// <summary>Later, quieter, and with hiss about 12 dB below the speech.</summary>
    private static float[] Received(float[] broadcast)
    {
        float[] late = [.. Sample.Silence(1.237), .. broadcast];
        float[] hiss = Sample.Noise((double)late.Length / Sound.Rate + 1, level: 0.6f * (float)Sound.Rms(broadcast));
        return [.. late.Zip(hiss, (speech, noise) => 0.3f * (speech + noise))];
    }
}
