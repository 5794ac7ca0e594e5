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
    private const int SaveEveryFrames = 30_000 / PhoneSlot.FrameMs;

    private readonly Database _database;
    private readonly Messages _messages;
    private readonly RecordingReader _reader;
    private readonly Recogniser _recogniser;
    private readonly MessageSplitter _splitter;
    private readonly WordDecoder _decoder = new();
    private readonly List<PhoneSlot> _whole = [];
    private Progress _progress;

    public AudioIndexing(Database database, AcousticModel model, Recording recording, Progress progress)
    {
        (_database, _messages) = (database, new Messages(database));
        // An earlier model's messages stay searchable until the new one's take their place.
        _progress =
            progress.Model == model.Identity
                ? progress
                : progress with
                {
                    Model = model.Identity,
                    Position = 0,
                    Complete = false,
                    StaleThrough = _messages.LastId(),
                };
        long position = Math.Max(_progress.Position, progress.StartMs / PhoneSlot.FrameMs),
            first = Recogniser.StartFor(position);
        Message? last = _messages.LastIn(recording.Id, _progress.StaleThrough);
        _reader = new RecordingReader(recording, first * Recogniser.SamplesPerFrame, exact: true);
        _recogniser = new Recogniser(model, first);
        _splitter = new MessageSplitter(
            position,
            last is null
                ? null
                : new Passage(
                    last.StartMs / PhoneSlot.FrameMs,
                    last.EndMs / PhoneSlot.FrameMs,
                    last.Slots,
                    WordsIn(last.Slots)
                ),
            WordsIn
        );
    }

    public double Seconds => (double)_reader.Position / Sound.Rate;

    /// <summary>Recognises up to about <paramref name="seconds"/> more.</summary>
    /// <returns>False when that was all the sound there is so far.</returns>
    public bool Advance(double seconds)
    {
        double until = Seconds + seconds;
        foreach (float[] block in _reader.Available())
        {
            Store(Heard(_recogniser.Push(block)), finished: false);
            if (Seconds >= until)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The recording has ended, and <see cref="Advance"/> has returned false.</summary>
    public void Finish()
    {
        long end = (_reader.Position + Recogniser.SamplesPerFrame / 2) / Recogniser.SamplesPerFrame;
        Store(
            [
                .. Heard(_recogniser.Finish()),
                .. _progress.Kind == RecordingKind.Whole
                    ? [new Passage(0, end, [.. _whole], WordsIn([.. _whole]))]
                    : _splitter.Finish(end),
            ],
            finished: true
        );
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>
    /// From the slots as they are stored, so that a restart hears the same words. No manuscript has a part in them: they count
    /// as evidence, and a list is none.
    /// </summary>
    private Word[] WordsIn(PhoneSlot[] slots) =>
        _decoder.Decode(Posteriorgram.Decode(Posteriorgram.Encode(slots, 0), 0), Language.OfBroadcasts());

    private List<Passage> Heard(List<PhoneSlot> slots)
    {
        if (_progress.Kind != RecordingKind.Whole)
        {
            return _splitter.Push(slots, _recogniser.Settled);
        }

        _whole.AddRange(slots);
        return [];
    }

    private void Store(List<Passage> passages, bool finished)
    {
        if (!finished && passages.Count == 0 && _splitter.Resume - _progress.Position < SaveEveryFrames)
        {
            return;
        }

        long doneMs = finished ? _reader.Position / Sound.SamplesPerMs : _splitter.Resume * PhoneSlot.FrameMs;
        Progress next = _progress with
        {
            Position = _splitter.Resume,
            Complete = finished,
            EndMs = finished ? doneMs : Math.Max(doneMs, _progress.EndMs),
        };
        _database.Write(() =>
        {
            // Retention may have taken this stretch, or the whole recording, since it was read.
            if (Progress.Of(_database, next.Id) is not { } kept)
            {
                return;
            }

            foreach (Passage passage in passages.Where(passage => passage.Start * PhoneSlot.FrameMs >= kept.StartMs))
            {
                _messages.Remove(next.Id, passage.Start * PhoneSlot.FrameMs, passage.Start * PhoneSlot.FrameMs + 1);
                _messages.Add(next.Id, passage);
            }

            if (next.StaleThrough > 0)
            {
                _messages.Remove(
                    next.Id,
                    _progress.Position * PhoneSlot.FrameMs,
                    finished ? long.MaxValue : doneMs,
                    next.StaleThrough
                );
            }

            next.Save(_database);
        });
        _progress = next;
    }
}
