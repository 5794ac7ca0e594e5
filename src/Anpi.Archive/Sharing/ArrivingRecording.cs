using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>
/// Adds pieces to one recording, and holds its lock until it is disposed of. The database learns that sound is unheard
/// before the sound is there, so after a kill at any moment whatever is on the card gets recognised.
/// </summary>
internal sealed class ArrivingRecording(Recording recording, Arrival arrival, IDisposable held) : IDisposable
{
    private Arrival _arrival = arrival;

    /// <returns>Null while another process is recognising it.</returns>
    public static ArrivingRecording? TryOpen(Held held) =>
        Folder.TryLock(held.Recording.Folder) is { } locked
            ? new ArrivingRecording(held.Recording, held.Arrival!, locked)
            : null;

    /// <summary>Gives the recording a number once it holds a first piece's sound, so that it is never seen empty.</summary>
    public static ArrivingRecording Begin(DataFolder data, Piece first, long turn)
    {
        var locked = new StagedFolder(data);
        var staged = new Recording(0, locked.Path);
        try
        {
            Delivery delivery = new(turn, new TimeRange(first.StartMs, first.EndMs));
            var arrival = new Arrival(
                DataFolder.Format,
                first.Place.Identity,
                first.Header.Home,
                first.Header.LastChunk,
                [delivery]
            );
            arrival.Save(staged);
            Folder.ReplaceFile(staged.ChunkPath(first.Place.Chunk), first.Sound);

            using IDisposable numbering = Folder.Lock(data.Recordings);
            Recording recording = Intake.Next(Recording.All(data), data);
            Directory.Move(staged.Folder, recording.Folder);
            Folder.Sync(data.Recordings);
            return new ArrivingRecording(recording, arrival, locked);
        }
        catch
        {
            locked.Dispose();
            throw;
        }
    }

    /// <param name="pieces">Oldest first. None has less sound than the card has of it.</param>
    public void Add(Database database, string models, Piece[] pieces, long turn)
    {
        Origin origin = recording.ReadOrigin() ?? pieces[0].Header.Origin;
        (long startMs, long endMs) = recording.Extent();
        var before = new TimeRange(startMs, endMs);
        var after = new TimeRange(Math.Min(startMs, pieces[0].StartMs), Math.Max(endMs, pieces[^1].EndMs));
        (Piece Piece, TimeRange Range)[] added =
        [
            .. pieces
                .Select(piece => (Piece: piece, Range: new TimeRange(recording.EndOf(piece.Place.Chunk), piece.EndMs)))
                .Where(news => news.Range.LengthMs > 0),
        ];

        var seams = new Seams(database, recording.Id);
        database.Write(() =>
        {
            Progress? known = Progress.Of(database, recording.Id);
            Unheard unheard = Unheard.Of(known, models, before);
            foreach ((_, TimeRange range) in added)
            {
                unheard = unheard.With(range with { StartMs = seams.CutShortBy(range.StartMs) });
            }

            Save(database, ForModels(database, known, origin, models), after, unheard);
        });

        StoreSound(added, turn);
        database.Write(() =>
        {
            if (Progress.Of(database, recording.Id) is not { } known)
            {
                return;
            }

            IEnumerable<Piece> recognised = pieces.Where(piece =>
                piece.Messages is not null
                && piece.Header.Heard.Ms > 0
                && piece.Header.Heard.Models == models
                && piece.Header.Origin.Kind == origin.Kind
            );
            Unheard unheard = StoreMessages(database, recognised, Unheard.Of(known, models, after));
            Save(database, known, after, Unheard.Joining(unheard.Gaps.Select(seams.FromSureStart)));
        });
    }

    public void Dispose() => held.Dispose();

    /// <summary>An earlier model's messages stay searchable until others take their place.</summary>
    private Progress ForModels(Database database, Progress? known, Origin origin, string models)
    {
        if (known is null)
        {
            return new Progress(recording.Id, origin.Kind, origin.Source, models) { Station = origin.Station };
        }

        return known.Model == models
            ? known
            : known with
            {
                Model = models,
                StaleThrough = new Messages(database).LastId(),
            };
    }

    private void StoreSound((Piece Piece, TimeRange Range)[] added, long turn)
    {
        if (added.Length == 0)
        {
            return;
        }

        IEnumerable<Delivery> deliveries = added.Select(news => new Delivery(turn, news.Range));
        _arrival = _arrival with { Deliveries = [.. _arrival.Deliveries, .. deliveries] };
        _arrival.Save(recording);
        foreach ((Piece piece, _) in added)
        {
            Folder.ReplaceFile(recording.ChunkPath(piece.Place.Chunk), piece.Sound);
        }
    }

    /// <returns>What is still unheard.</returns>
    private Unheard StoreMessages(Database database, IEnumerable<Piece> recognised, Unheard unheard)
    {
        foreach (Piece piece in recognised)
        {
            CarriedMessage.Store(database, recording.Id, piece.Heard, piece.Messages!);
            var rest = new TimeRange(piece.Heard.EndMs, piece.EndMs);
            unheard = unheard.Without(piece.Heard).With(rest, piece.Header.Heard.Splitter);
        }

        return unheard;
    }

    /// <summary>What is unheard becomes gaps. A recording that is one message can only be recognised from its start.</summary>
    private void Save(Database database, Progress progress, TimeRange sound, Unheard unheard)
    {
        Progress next = progress with { Splitter = null, StartMs = sound.StartMs };
        bool startsAgain = progress.Kind == RecordingKind.Whole && unheard.Gaps.Length > 0;
        long endFrame = (sound.EndMs + PhoneSlot.FrameMs / 2) / PhoneSlot.FrameMs;
        next = startsAgain
            ? next with
            {
                Position = 0,
                Complete = false,
                EndMs = sound.StartMs,
                Gaps = [],
            }
            : next with
            {
                Position = endFrame,
                Complete = true,
                EndMs = sound.EndMs,
                Gaps = unheard.Gaps,
            };
        next.Save(database);
        database.Execute(
            "UPDATE recordings SET start_ms = $2, end_ms = $3, absent_ms = $4, runs_extent = NULL WHERE id = $1",
            recording.Id,
            next.StartMs,
            next.EndMs,
            recording.AbsentMs()
        );
    }
}
