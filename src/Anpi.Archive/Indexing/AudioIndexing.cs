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
        _database = database;
        _messages = new Messages(database);
        _progress = progress;
        if (progress.Model != model.Identity)
        {
            // An earlier model's messages stay searchable until the new one's take their place.
            _progress = progress with
            {
                Model = model.Identity,
                Position = 0,
                Complete = false,
                StaleThrough = _messages.LastId(),
            };
        }

        long resumeFrame = Math.Max(_progress.Position, progress.StartMs / PhoneSlot.FrameMs);
        long firstFrame = Recogniser.StartFor(resumeFrame);
        Message? last = _messages.LastIn(recording.Id, _progress.StaleThrough);
        _reader = new RecordingReader(recording, firstFrame * Recogniser.SamplesPerFrame, exact: true);
        _recogniser = new Recogniser(model, firstFrame);
        _splitter = new MessageSplitter(resumeFrame, last is null ? null : AsPassage(last), WordsIn);
    }

    public double Seconds => (double)_reader.Position / Sound.Rate;

    /// <summary>Recognises up to about <paramref name="seconds"/> more.</summary>
    /// <returns>False when that was all the sound there is so far.</returns>
    public bool Advance(double seconds)
    {
        double until = Seconds + seconds;
        foreach (float[] block in _reader.Available())
        {
            List<PhoneSlot> slots = _recogniser.Push(block);
            Store(Split(slots), finished: false);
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
        long endFrame = (_reader.Position + Recogniser.SamplesPerFrame / 2) / Recogniser.SamplesPerFrame;
        List<PhoneSlot> lastSlots = _recogniser.Finish();
        List<Passage> passages = [.. Split(lastSlots)];
        if (_progress.Kind == RecordingKind.Whole)
        {
            PhoneSlot[] slots = [.. _whole];
            passages.Add(new Passage(0, endFrame, slots, WordsIn(slots)));
        }
        else
        {
            passages.AddRange(_splitter.Finish(endFrame));
        }

        Store(passages, finished: true);
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>
    /// The words are decoded from the slots as they are stored, so that a restart hears the same ones. No manuscript
    /// has a part in them, because they count as evidence and a list is none.
    /// </summary>
    private Word[] WordsIn(PhoneSlot[] slots)
    {
        PhoneSlot[] asStored = Posteriorgram.Decode(Posteriorgram.Encode(slots, 0), 0);
        return _decoder.Decode(asStored, Language.OfBroadcasts());
    }

    private Passage AsPassage(Message message) =>
        new(
            message.StartMs / PhoneSlot.FrameMs,
            message.EndMs / PhoneSlot.FrameMs,
            message.Slots,
            WordsIn(message.Slots)
        );

    /// <summary>The passages that these slots complete. A recording that is one message only gathers them.</summary>
    private List<Passage> Split(List<PhoneSlot> slots)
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
        bool isSaveDue = _splitter.Resume - _progress.Position >= SaveEveryFrames;
        if (!finished && passages.Count == 0 && !isSaveDue)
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
        long staleBeforeMs = finished ? long.MaxValue : doneMs;
        _database.Write(() => Commit(passages, next, staleBeforeMs));
        _progress = next;
    }

    /// <param name="staleBeforeMs">An earlier model's messages are replaced up to here.</param>
    private void Commit(List<Passage> passages, Progress next, long staleBeforeMs)
    {
        // Retention may have taken this stretch, or the whole recording, since it was read.
        if (Progress.Of(_database, next.Id) is not { } kept)
        {
            return;
        }

        foreach (Passage passage in passages)
        {
            long startMs = passage.Start * PhoneSlot.FrameMs;
            if (startMs >= kept.StartMs)
            {
                // A passage that has grown takes the place of its shorter self.
                _messages.Remove(next.Id, startMs, startMs + 1);
                _messages.Add(next.Id, passage);
            }
        }

        if (next.StaleThrough > 0)
        {
            _messages.Remove(next.Id, _progress.Position * PhoneSlot.FrameMs, staleBeforeMs, next.StaleThrough);
        }

        next.Save(_database);
    }
}
