using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>
/// Recognises a recording's last gap. The sound after the gap was begun blind, perhaps within a message or a list. So this
/// runs on past the seam and replaces those messages, until both agree on a cut and no list is left without its heading.
/// The caller holds the recording's lock.
/// </summary>
internal sealed class GapIndexing : IDisposable
{
    // A splitter that starts afresh needs about this long to learn the announcer's pauses.
    private const int RunOnMs = 60_000;

    private readonly Database _database;
    private readonly Messages _messages;
    private readonly long _recordingId;
    private readonly RecordingReader _reader;
    private readonly Recogniser _recogniser;
    private readonly MessageSplitter _splitter;
    private Gap _gap;

    public GapIndexing(Database database, AcousticModel model, Recording recording, Gap gap)
    {
        _database = database;
        _messages = new Messages(database);
        _recordingId = recording.Id;
        _gap = gap;

        long resumeFrame = gap.FromMs / PhoneSlot.FrameMs;
        long firstFrame = Recogniser.StartFor(resumeFrame);
        var decoder = new WordDecoder();
        Word[] WordsIn(PhoneSlot[] slots) => decoder.Decode(slots, Language.OfBroadcasts());
        var state = SplitterState.Parse(gap.Splitter);
        _reader = new RecordingReader(recording, firstFrame * Recogniser.SamplesPerFrame, gap.Splitter is not null);
        _recogniser = new Recogniser(model, firstFrame);
        _splitter = new MessageSplitter(ProgrammeModel.Default, resumeFrame, state, WordsIn);
    }

    public bool IsClosed { get; private set; }

    public double Seconds => (double)_reader.Position / Sound.Rate;

    private long ResumeMs => _splitter.Resume * PhoneSlot.FrameMs;

    /// <summary>Recognises up to about <paramref name="seconds"/> more.</summary>
    public void Advance(double seconds)
    {
        double until = Seconds + seconds;
        foreach (float[] block in _reader.Available())
        {
            List<Passage> final = _splitter.Push(_recogniser.Push(block), _recogniser.Settled);
            if (final.Count > 0 || ResumeMs - _gap.FromMs >= AudioIndexing.SaveEveryMs)
            {
                _database.Write(() => Store(final, ResumeMs));
            }

            if (IsClosed || Seconds >= until)
            {
                return;
            }
        }

        FinishAtEndOfSound();
    }

    public void Dispose() => _reader.Dispose();

    private void FinishAtEndOfSound()
    {
        List<Passage> final = _splitter.Push(_recogniser.Finish(), _recogniser.Settled);
        final.AddRange(_splitter.Finish(_reader.NearestFrame));
        _database.Write(() => Store(final, finalToMs: long.MaxValue));
    }

    private void Store(List<Passage> final, long finalToMs)
    {
        if (Progress.Of(_database, _recordingId) is not { } kept)
        {
            // Retention has taken the recording.
            IsClosed = true;
            return;
        }

        // What lies after the recording's own place is provisional, and belongs to whoever follows its end.
        long limitMs = kept.Position * PhoneSlot.FrameMs;
        var redone = new TimeRange(_gap.FromMs, Math.Min(finalToMs, limitMs));
        long replacedToMs = Math.Max(_gap.ReplacedToMs, _messages.LastEndIn(kept.Id, redone, kept.StaleThrough));
        bool IsOwn(Passage passage) => passage.Range.StartMs >= kept.StartMs && passage.Range.StartMs < limitMs;
        _messages.Replace(kept.Id, redone.StartMs, kept.StaleThrough, final.Where(IsOwn), redone.EndMs);

        Progress withoutGap = kept with { Gaps = kept.Gaps[..^1] };
        _messages.RemoveStale(withoutGap, redone);

        bool hasJoined = finalToMs >= Math.Max(_gap.ToMs + RunOnMs, replacedToMs) && !_splitter.HoldsHeading;
        IsClosed = hasJoined || finalToMs >= limitMs;
        _gap = _gap with { FromMs = redone.EndMs, Splitter = _splitter.State.ToJson(), ReplacedToMs = replacedToMs };
        Progress next = IsClosed ? withoutGap : kept with { Gaps = [.. withoutGap.Gaps, _gap] };
        next.Save(_database);
    }
}
