using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>
/// Recognises one recording from where it was left. Messages and the place to go on from are committed together,
/// so a kill at any moment leaves no duplicate and no hole. The caller holds the recording's lock.
/// </summary>
internal sealed class AudioIndexing : IDisposable
{
    // Through silence and music the place is saved this often, which bounds both the writes and the work lost.
    public const int SaveEveryMs = 30_000;

    private const int SaveEveryFrames = SaveEveryMs / PhoneSlot.FrameMs;

    private readonly Database _database;
    private readonly Messages _messages;
    private readonly RecordingReader _reader;
    private readonly Recogniser _recogniser;
    private readonly MessageSplitter _splitter;
    private readonly WordDecoder _decoder = new();
    private readonly List<PhoneSlot> _whole = [];
    private Progress _progress;
    private List<Passage> _provisional = [];
    private long _provisionalAt;
    private long _lastFinalNewsFrame;

    public AudioIndexing(Database database, AcousticModel model, Recording recording, Progress progress)
    {
        _database = database;
        _messages = new Messages(database);
        _progress = progress;

        long resumeFrame = Math.Max(_progress.Position, progress.StartMs / PhoneSlot.FrameMs);
        long firstFrame = Recogniser.StartFor(resumeFrame);
        // Where retention has taken the sound after the saved place, what was known there no longer holds.
        string? saved = resumeFrame == _progress.Position ? _progress.Splitter : null;
        var state = SplitterState.Parse(saved);
        _lastFinalNewsFrame = resumeFrame;
        _reader = new RecordingReader(recording, firstFrame * Recogniser.SamplesPerFrame, exact: saved is not null);
        _recogniser = new Recogniser(model, firstFrame);
        _splitter = new MessageSplitter(ProgrammeModel.Default, resumeFrame, state, WordsIn);
    }

    public double Seconds => (double)_reader.Position / Sound.Rate;

    /// <summary>The range of its <see cref="Archive.Lull"/>, as of the last <see cref="StoreProvisional"/>.</summary>
    public TimeRange Lull { get; private set; }

    /// <summary>Recognises up to about <paramref name="seconds"/> more.</summary>
    /// <returns>False when that was all the sound there is so far.</returns>
    public bool Advance(double seconds)
    {
        double until = Seconds + seconds;
        foreach (float[] block in _reader.Available())
        {
            List<Passage> final = Split(_recogniser.Push(block));
            if (final.Count > 0 || _splitter.Resume - _progress.Position >= SaveEveryFrames)
            {
                // What was searchable stays so, unless the final passages have taken its place.
                Store(final, _provisional.Count > 0 ? _splitter.Provisional() : []);
            }

            if (Seconds >= until)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes the latest sound of a growing recording searchable, though its shape may yet change.</summary>
    public void StoreProvisional()
    {
        if (_recogniser.Settled == _provisionalAt)
        {
            return;
        }

        _provisionalAt = _recogniser.Settled;
        long lastNewsFrame = LastNewsFrame(_splitter.Open());
        Lull = TimeRange.OfFrames(lastNewsFrame, Math.Max(lastNewsFrame, _splitter.QuietUntil));

        List<Passage> provisional = _splitter.Provisional();
        if (!provisional.Select(passage => passage.Range).SequenceEqual(_provisional.Select(passage => passage.Range)))
        {
            Store([], provisional);
        }
    }

    /// <summary>The recording has ended, and <see cref="Advance"/> has returned false.</summary>
    public void Finish()
    {
        long endFrame = _reader.NearestFrame;
        List<Passage> final = Split(_recogniser.Finish());
        if (_progress.Kind == RecordingKind.Whole)
        {
            PhoneSlot[] slots = [.. _whole];
            final.Add(new Passage(0, endFrame, slots, WordsIn(slots), Placing.Unknown));
        }
        else
        {
            final.AddRange(_splitter.Finish(endFrame));
        }

        Progress finished = _progress with
        {
            Position = endFrame,
            Splitter = null,
            Complete = true,
            EndMs = _reader.Position / Sound.SamplesPerMs,
        };
        Commit(final, finished, staleBeforeMs: long.MaxValue);
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>No manuscript has a part in the words, because they count as evidence and a list is none.</summary>
    private Word[] WordsIn(PhoneSlot[] slots) => _decoder.Decode(slots, Language.OfBroadcasts());

    /// <summary>The passages that these slots make final. A recording that is one message only gathers them.</summary>
    private List<Passage> Split(List<PhoneSlot> slots)
    {
        if (_progress.Kind != RecordingKind.Whole)
        {
            return _splitter.Push(slots, _recogniser.Settled);
        }

        _whole.AddRange(slots);
        return [];
    }

    private long LastNewsFrame(List<Passage> passages) =>
        passages.FindLast(passage => passage.Placing.Part != Part.Talk)?.End ?? _lastFinalNewsFrame;

    private void Store(List<Passage> final, List<Passage> provisional)
    {
        _lastFinalNewsFrame = LastNewsFrame(final);
        long finalMs = _splitter.Resume * PhoneSlot.FrameMs;
        long searchableMs = Math.Max(finalMs, provisional.LastOrDefault()?.Range.EndMs ?? 0);
        Progress next = _progress with
        {
            Position = _splitter.Resume,
            Splitter = _splitter.State.ToJson(),
            EndMs = Math.Max(searchableMs, _progress.EndMs),
        };
        Commit([.. final, .. provisional], next, staleBeforeMs: finalMs);
        _provisional = provisional;
    }

    /// <param name="staleBeforeMs">An earlier model's messages that end before this have been replaced.</param>
    private void Commit(List<Passage> passages, Progress next, long staleBeforeMs)
    {
        _database.Write(() =>
        {
            // Retention may have taken this stretch, or the whole recording, since it was read.
            if (Progress.Of(_database, next.Id) is not { } kept)
            {
                return;
            }

            IEnumerable<Passage> onCard = passages.Where(passage => passage.Range.StartMs >= kept.StartMs);
            long fromMs = _progress.Position * PhoneSlot.FrameMs;
            _messages.Replace(next.Id, fromMs, next.StaleThrough, onCard);
            _messages.RemoveStale(kept, new TimeRange(fromMs, staleBeforeMs));

            // The gaps are filled meanwhile, so the stored ones are the later.
            Progress withGaps = next with { Gaps = kept.Gaps };
            withGaps.Save(_database);
        });
        _progress = next;
    }
}
