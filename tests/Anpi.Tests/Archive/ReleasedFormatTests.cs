using System.Formats.Tar;
using System.IO.Compression;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Manuscripts;
using Anpi.Search;

namespace Anpi.Tests;

/// <summary>Each file of <c>Formats</c> is a data folder as a release left it. They are never made again: a new format adds one.</summary>
public sealed class ReleasedFormatTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void A_released_folder_opens_whole(int format, bool rebuilt)
    {
        Unpack(format);

        if (rebuilt)
        {
            Database.SetAside(_scratch.Data.Database, damaged: false);
            _scratch.CatchUp();
        }

        string[] names = ["くろさわみのる", "みずたにけんいち", "ひらのまきこ"];
        Message[] found = [.. names.Select(name => _scratch.Search(name).Playlist.Items[0].Hit.Message)];
        Assert.Equal(
            [(RecordingKind.Radio, "radio"), (RecordingKind.File, "message.wav"), (RecordingKind.Import, "news.wav")],
            found.Select(message => (message.Kind, message.Source))
        );
        Assert.True(Sample.Says(Sound.Join(found[0].Sound(_scratch.Data)), names[0]));
        Assert.NotNull(Recording.Of(_scratch.Data, found[0].Recording).MomentAt(found[0].StartMs));

        Watch watch = Assert.Single(new WatchList(_scratch.Data).All());
        Assert.True(
            Sample.Says(Watch.Decode(watch.Voice!), names[1])
                && Sample.Says(Watch.Decode(Assert.Single(watch.Nicknames)), "おじいちゃん")
        );
        Assert.Equal(
            (found[1].Recording, true, false),
            Assert.Single(watch.News) is var news ? (news.Recording, news.Certain, news.Played) : default
        );
        Assert.True(
            new WatchList(_scratch.Data.VisitorWatches, 1).All() is [{ Name: "おかべあきら", Owner.Length: 64 }]
        );
        Assert.True(
            new ManuscriptShelf(_scratch.Data.Manuscripts).All()
                is [
                    {
                        Name: "list.csv",
                        People: [{ Written: "平野 真紀子", Readings: ["ヒラノ マキコ"] }],
                        Lines: ["港町"]
                    },
                ]
        );
    }

    [Fact]
    public void An_index_of_format_1_is_built_again_and_its_messages_are_found_before_and_after()
    {
        Unpack(1);
        string old = Path.Combine(_scratch.Data.Index, "pages.db");
        Assert.True(File.Exists(old));
        Assert.Equal(Verdict.Found, _scratch.Search("ひらのまきこ").Verdict);

        new SegmentWriter(_scratch.Data, _scratch.Database).Maintain(wholeTail: true);

        Assert.Equal(Verdict.Found, _scratch.Search("ひらのまきこ").Verdict);
        Assert.DoesNotContain(SegmentRow.All(_scratch.Database), segment => segment.Damaged);
        Assert.Equal(_scratch.Messages.Length, SegmentRow.All(_scratch.Database).Sum(segment => segment.Messages));
        Assert.False(File.Exists(old));
    }

    [Fact]
    public void An_archive_of_format_1_is_split_again_and_is_searchable_meanwhile()
    {
        Unpack(1);
        Assert.All(_scratch.Messages, message => Assert.Equal(Part.Unknown, message.Placing.Part));
        int count = _scratch.Messages.Length;
        var indexer = new Indexer(_scratch.Data, _scratch.Database, Sample.Model);

        foreach (double? _ in indexer.Pending().SelectMany(recording => indexer.Steps(recording, wait: true)))
        {
            Assert.Equal(Verdict.Found, _scratch.Search("くろさわみのる").Verdict);
        }

        Assert.Equal(count, _scratch.Messages.Length);
        Assert.All(_scratch.Messages.Where(message => message.HasAudio), message =>
            Assert.Equal(Part.Message, message.Placing.Part)
        );
    }

    [Fact]
    public void Format_2_keeps_a_list_s_heading_and_the_count_of_names()
    {
        Unpack(2);
        var messages = new Messages(_scratch.Database);
        Assert.Contains(_scratch.Messages, message => message.Placing is { Part: Part.Entry, Heading: not null });
        Assert.InRange(messages.Names(), 5, 40);

        Array.ForEach(Recording.All(_scratch.Data), recording => messages.RemoveBefore(recording.Id, long.MaxValue));
        Assert.Equal(0, messages.Names());
    }

    [Fact]
    public void Format_3_keeps_its_index_and_what_came_from_another_box()
    {
        Unpack(3);
        long[] segments = [.. SegmentRow.All(_scratch.Database).Select(segment => segment.Id)];

        Message arrived = _scratch.Search("たちばなさゆり").Playlist.Items[0].Hit.Message;

        Assert.Equal((RecordingKind.Relayed, "みなとFM"), (arrived.Kind, arrived.Station));
        Assert.NotNull(Arrival.Of(Recording.Of(_scratch.Data, arrived.Recording)));
        Assert.Equal(1, Deliveries.Count(_scratch.Data));
        Assert.Equal(segments, SegmentRow.All(_scratch.Database).Where(row => !row.Damaged).Select(row => row.Id));
    }

    private void Unpack(int format) => Unpack(format, _scratch);

    internal static void Unpack(int format, Scratch scratch)
    {
        string path = Path.Combine(AppContext.BaseDirectory, $"Archive/Formats/{format}.tar.gz");
        using var file = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(file, scratch.Root, overwriteFiles: false);
    }
}
