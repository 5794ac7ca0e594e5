using Anpi.Files;

namespace Anpi.Archive;

/// <summary>Takes from a stick what the card lacks, newest first. No recording that it adds to is recognised until it is disposed of.</summary>
internal sealed class Receiver(Exchange exchange, Stick stick, Holdings holdings, ShareLedger ledger) : IDisposable
{
    // Pieces are stored this many at a time, which spares the card some syncs and takes 10 MB of memory.
    private const int BatchPieces = 16;

    // The service soon finishes the tail of a recording that came recognised. Any other may take it hours.
    private const int LockTries = 150;
    private const int LockRetryMs = 100;

    // A hole that is shorter than this is not sure to end a list, though another heading may have been read in it.
    private const int LeastHoleMs = 45_000;

    private readonly Dictionary<string, ArrivingRecording?> _open = [];
    private readonly Dictionary<long, Progress> _progress = Progress.All(exchange.Database);
    private readonly Dictionary<PiecePlace, long> _acceptedMs = [];

    private ShareReport Report => exchange.Report;

    public void Run(Card card)
    {
        PieceFile[] wanted =
        [
            .. stick.Pieces.Values.Where(IsWanted).OrderByDescending(piece => holdings.RankOf(piece.Place)),
        ];
        HashSet<long> growing = [.. wanted.Select(piece => holdings.PointOf(piece.Place).Recording)];
        var room = new CardRoom(exchange.Data, card, exchange.MaxBytes, holdings, growing);
        foreach (PieceFile[] batch in wanted.Chunk(BatchPieces))
        {
            Piece[] accepted = [.. batch.Select(piece => Accept(piece, room)).OfType<Piece>()];
            Report.RemovedFromCard = room.Removed;
            foreach (
                IGrouping<string, Piece> pieces in Enumerable.Reverse(accepted).GroupBy(piece => piece.Place.Identity)
            )
            {
                Deliver([.. pieces.OrderBy(piece => piece.Place.Chunk)]);
            }
        }
    }

    public void Dispose()
    {
        foreach (ArrivingRecording? recording in _open.Values)
        {
            recording?.Dispose();
        }
    }

    private static bool LeavesShortHole(long soundMs) => Recording.ChunkMs - soundMs is > 0 and < LeastHoleMs;

    private bool IsWanted(PieceFile piece)
    {
        if (ReasonToSkip(piece) is not { } reason)
        {
            return true;
        }

        Report.Note(reason);
        return false;
    }

    private Skip? ReasonToSkip(PieceFile piece)
    {
        Held? held = holdings.Of(piece.Place.Identity);
        if (held is { Arrival: null })
        {
            return Skip.AlreadyHere;
        }

        if (ledger.HasExpired(piece.Place, held?.Stamps.Chunks ?? []))
        {
            return Skip.Expired;
        }

        return NewBytes(piece) > 0 || BringsMessages(piece, held!) ? null : Skip.AlreadyHere;
    }

    /// <summary>How much sound it has that the card lacks. It is negative when the card has more.</summary>
    private long NewBytes(PieceFile piece)
    {
        long onCard = holdings.Of(piece.Place.Identity)?.BytesOf(piece.Place.Chunk) ?? 0;
        return onCard == 0 || piece.Header.MayGrow ? piece.Header.SoundBytes - onCard : 0;
    }

    private bool BringsMessages(PieceFile piece, Held held)
    {
        long startMs = piece.Place.Chunk * Recording.ChunkMs;
        Progress? progress = _progress.GetValueOrDefault(held.Recording.Id);
        Unheard unheard = Unheard.Of(progress, exchange.Models, new TimeRange(0, long.MaxValue));
        return NewBytes(piece) == 0
            && piece.Header.Heard.Models == exchange.Models
            && unheard.FirstIn(new TimeRange(startMs, startMs + piece.Header.Heard.Ms)) is not null;
    }

    /// <returns>Null when it is skipped or refused. Nothing gives way to a piece until it has been verified.</returns>
    private Piece? Accept(PieceFile file, CardRoom room)
    {
        long newBytes = NewBytes(file);
        if (!room.CouldHold(file.Place, newBytes))
        {
            Report.Note(Skip.NoRoomOnCard);
            return null;
        }

        if (WouldHideHole(file) || !TryLock(file.Place.Identity, waits: newBytes > 0))
        {
            Report.Note(Skip.Postponed);
            return null;
        }

        Piece? piece = stick.Read(file);
        if (piece is not null)
        {
            room.Take(file.Place, newBytes, exchange.Database);
            _acceptedMs[file.Place] = file.Header.SoundMs;
        }

        return piece;
    }

    /// <summary>A chunk that lacks its last few seconds must never lie next to the one after it.</summary>
    private bool WouldHideHole(PieceFile piece)
    {
        if (!piece.Header.MayGrow || NewBytes(piece) == 0)
        {
            return false;
        }

        PiecePlace next = piece.Place with { Chunk = piece.Place.Chunk + 1 };
        if (LeavesShortHole(piece.Header.SoundMs) && (_acceptedMs.ContainsKey(next) || MsOnCard(next) > 0))
        {
            return true;
        }

        PiecePlace previous = piece.Place with { Chunk = piece.Place.Chunk - 1 };
        if (previous.Chunk < 0 || !LeavesShortHole(MsOnCard(previous)))
        {
            return false;
        }

        // The rest of the previous chunk must come no later than this one does.
        if (
            stick.Pieces.GetValueOrDefault(previous) is not { Header.SoundMs: Recording.ChunkMs } rest
            || !TryLock(previous.Identity, waits: true)
            || stick.Read(rest) is not { } whole
        )
        {
            return true;
        }

        Deliver([whole]);
        return false;
    }

    private long MsOnCard(PiecePlace place) =>
        holdings.Of(place.Identity)?.Recording.EndOf(place.Chunk) - place.Chunk * Recording.ChunkMs ?? 0;

    private bool TryLock(string identity, bool waits)
    {
        if (_open.TryGetValue(identity, out ArrivingRecording? open))
        {
            return open is not null;
        }

        if (holdings.Of(identity) is not { } held)
        {
            return true;
        }

        open = ArrivingRecording.TryOpen(held);
        for (int tries = 0; open is null && waits && tries < LockTries; tries++)
        {
            Thread.Sleep(LockRetryMs);
            open = ArrivingRecording.TryOpen(held);
        }

        _open[identity] = open;
        return open is not null;
    }

    /// <param name="pieces">Of one recording, oldest first.</param>
    private void Deliver(Piece[] pieces)
    {
        if (exchange.Database.IsOutdated)
        {
            throw new IOException("the database is being rebuilt. Nothing is harmed; share again");
        }

        long turn = ledger.Deliveries + 1;
        string identity = pieces[0].Place.Identity;
        ArrivingRecording recording = _open.GetValueOrDefault(identity)
            ?? ArrivingRecording.Begin(exchange.Data, pieces[^1], turn);
        _open[identity] = recording;
        recording.Add(exchange.Database, exchange.Models, pieces, turn);

        foreach (Piece piece in pieces)
        {
            ledger.NoteTaken(piece.Place);
            Report.Taken = Report.Taken.Plus(piece.Header.SoundMs);
        }

        ledger.Deliveries = turn;
        ledger.Save(exchange.Data);
        exchange.Moved?.Invoke(Report);
    }
}
