using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class ArchiveTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_broadcast_becomes_whole_messages_in_standard_opus_at_about_16_kbits()
    {
        Recording recording = _scratch.Ingest(Sample.Broadcast);

        Assert.Equal(5, _scratch.Messages.Length);
        Assert.All(_scratch.Messages.Zip(Sample.Spans), pair =>
        {
            Assert.InRange(pair.Second.Start.Value / Sound.SamplesPerMs - pair.First.StartMs, 100, 700);
            Assert.InRange(pair.First.EndMs - pair.Second.End.Value / Sound.SamplesPerMs, 50, 700);
        });
        Assert.InRange(
            new FileInfo(recording.ChunkPath(0)).Length * 8.0 * Sound.Rate / Sample.Broadcast.Length,
            10_000,
            18_000
        );
        Assert.Equal(
            0,
            Tool.Run(
                "ffmpeg",
                ["-v", "error", "-i", recording.ChunkPath(0), "-ar", "16000", _scratch.Path("back.wav")]
            ).Status
        );
        Assert.InRange(
            Sample.Correlation(Sound.Join(AudioFile.Read(_scratch.Path("back.wav"))), Sample.Broadcast),
            0.8,
            1
        );
    }

    [Fact]
    public void A_message_across_two_chunks_is_found_and_plays_without_a_seam()
    {
        _scratch.Ingest(Sample.Silence(Recording.ChunkSeconds - 4), Sample.Message(3));
        Message message = _scratch.Search(Sample.Names[3]).Hits[0].Message;
        float[] original =
                Sample.Message(3)[(int)((message.StartMs - Recording.ChunkMs + 4000) * Sound.SamplesPerMs)..],
            played = Sound.Join(message.Sound(_scratch.Data));
        int seam = (int)(Recording.ChunkMs - message.StartMs) * Sound.SamplesPerMs;

        Assert.Equal((message.EndMs - message.StartMs) * Sound.SamplesPerMs, played.Length);
        Assert.InRange(
            Sample.Correlation(played.AsSpan(seam - 1600, 3200), original.AsSpan(seam - 1600, 3200)),
            0.8,
            1
        );
    }

    [Fact]
    public void Silence_noise_and_music_give_no_messages_and_silence_takes_little_room()
    {
        Recording silence = _scratch.Ingest(Sample.Silence(60));
        var random = new Random(1);
        _scratch.Ingest([
            Sample.Noise(10, 0.3f),
            .. Enumerable
                .Range(0, 60)
                .Select(_ => 220 * Math.Pow(2, random.Next(12) / 12.0))
                .Select(hertz =>
                    Sample
                        .Tone(0.3, hertz)
                        .Zip(Sample.Tone(0.3, 1.5 * hertz), Sample.Tone(0.3, 4 * hertz))
                        .Select(notes => (notes.First + notes.Second + notes.Third / 2) / 3)
                        .ToArray()
                ),
        ]);

        Assert.Empty(_scratch.Messages);
        Assert.InRange(new FileInfo(silence.ChunkPath(0)).Length, 1, 60 * 2000 / 2);
        Assert.Equal(88, _scratch.Search(Sample.Names[0]).Coverage.SearchableSeconds, tolerance: 0.01);
    }

    [Fact]
    public void Indexing_that_is_stopped_again_and_again_ends_as_an_unbroken_run_does()
    {
        using var unbroken = new Scratch();
        unbroken.Ingest(
            Sample.Broadcast,
            Sample.Question("list"),
            Sample.Broadcast,
            Sample.Broadcast,
            Sample.Broadcast
        );
        Recording recording = _scratch.Store(unbroken.Path("broadcast.wav"));
        var indexer = new Indexer(_scratch.Data, _scratch.Database, Sample.Model);
        int stops = 0;
        for (; indexer.Pending().Length > 0 && stops <= 20; stops++)
        {
            // Nothing is final until a minute or so has been heard.
            _ = indexer.Steps(recording, wait: true).Take(7).Count();
        }

        Assert.InRange(stops, 3, 20);
        Assert.Equal(unbroken.Contents, _scratch.Contents);
    }

    [Fact]
    public void Damage_inside_a_chunk_loses_only_that_stretch_and_shifts_nothing()
    {
        Recording recording = _scratch.Store(Sample.BroadcastPath);
        byte[] bytes = File.ReadAllBytes(recording.ChunkPath(0));
        Array.Clear(bytes, 3000, 6000);
        File.WriteAllBytes(recording.ChunkPath(0), [.. bytes[..^500], .. new byte[4096]]);
        _scratch.CatchUp();

        Assert.InRange(
            _scratch.Search(Sample.Names[3]).Hits[0].Message.StartMs - Sample.Spans[3].Start.Value / Sound.SamplesPerMs,
            -700,
            0
        );
    }

    [Fact]
    public void Missing_and_ruined_chunks_read_as_silence_and_block_nothing_after_them()
    {
        Recording recording = _scratch.Store(_scratch.Wav("a.wav", Sample.Message(3)));
        File.Copy(recording.ChunkPath(0), recording.ChunkPath(3));
        File.WriteAllText(recording.ChunkPath(2), "ruined");
        _scratch.CatchUp();

        Assert.Equal([0, 3], _scratch.Search(Sample.Names[3]).Hits.Select(hit => hit.AtMs / Recording.ChunkMs).Order());
    }

    [Fact]
    public void A_new_model_replaces_the_messages_while_every_one_stays_searchable()
    {
        Recording recording = _scratch.Ingest(Sample.Broadcast);
        string[] before = _scratch.Contents;
        // The same net with a field added, so that only its identity differs.
        File.WriteAllBytes(
            _scratch.Path("next.onnx"),
            [.. File.ReadAllBytes(Shipped.Path("model/acoustic.onnx")), 0x28, 2]
        );
        using var next = new AcousticModel(_scratch.Path("next.onnx"));
        var indexer = new Indexer(_scratch.Data, _scratch.Database, next);

        Assert.Equal([recording], indexer.Pending());
        Assert.All(indexer.Steps(recording, wait: true), _ => Assert.Equal(before, _scratch.Contents));
        Assert.All(_scratch.Messages, message => Assert.True(message.Id > before.Length));
        Assert.Equal(Indexer.ModelsOf(next), Progress.Of(_scratch.Database, recording.Id)!.Model);
        Assert.Equal(Verdict.Found, _scratch.Search(Sample.Names[3]).Verdict);
    }

    [Fact]
    public void Retention_takes_the_oldest_sound_with_its_messages_even_before_it_is_indexed()
    {
        Recording[] recordings =
        [
            .. Enumerable
                .Range(0, 9)
                .Select(n =>
                    _scratch.Store(_scratch.Wav($"{n}.wav", Sample.Message(n == 0 ? 3 : 0), Sample.Silence(n / 10.0)))
                ),
        ];
        _ = new Indexer(_scratch.Data, _scratch.Database, Sample.Model).Steps(recordings[0], wait: true).Count();
        new SegmentWriter(_scratch.Data, _scratch.Database).Maintain(wholeTail: true);
        var retention = new Retention(
            _scratch.Data,
            _scratch.Data.Bytes() - new FileInfo(recordings[0].ChunkPath(0)).Length - 1
        )
        {
            KeptMs = 10_000,
        };

        retention.Reconcile(_scratch.Database, retention.MakeRoom().Trimmed);

        Assert.Equal(recordings[2..], Recording.All(_scratch.Data));
        Assert.Empty(_scratch.Messages);
        Assert.Empty(SegmentFile.All(_scratch.Data));
    }

    [Fact]
    public void Retention_goes_by_sequence_so_a_file_taken_in_during_a_long_recording_expires_in_its_turn()
    {
        Recording radio = Intake.Begin(_scratch.Data),
            file = _scratch.Store(Sample.QuestionPath());
        for (int chunk = 0; chunk < 9; chunk++)
        {
            using FileStream stream = File.Create(radio.ChunkPath(chunk));
            var origin = new Origin(
                RecordingKind.Radio,
                "radio",
                Began: new Moment("boot", 0, DateTimeOffset.UnixEpoch.AddYears(60 - chunk), true),
                After: chunk < 2 ? radio.Id : file.Id
            );
            new OpusWriter(stream, [new(Origin.Tag, origin.ToJson())], []).Finish();
        }

        new Retention(_scratch.Data, maxBytes: 1).MakeRoom();

        Assert.Equal([2, 3, 4, 5, 6, 7, 8], radio.Chunks());
        Assert.Empty(file.Chunks());
        Assert.Equal(file.Id + 1, Intake.Begin(_scratch.Data).Id);
    }
}
