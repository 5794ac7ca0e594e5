using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>Puts on a stick what it lacks, newest first. When it is full, older pieces give way.</summary>
internal sealed class Sender(
    Exchange exchange,
    Stick stick,
    Holdings holdings,
    ShareLedger ledger,
    Func<Card> roomOnStick
)
{
    // This is left free for the report, and for the clusters that a file and its folder round up to.
    private const int SpareBytes = 256 << 10;

    // Reading a whole stick would take a Pi many minutes. Older pieces are checked when a box has marked them.
    private const long CheckedBytes = 256 << 20;

    private readonly Dictionary<long, Progress> _progress = Progress.All(exchange.Database);
    private Queue<PieceFile>? _oldestFirst;
    private long _checkedBytes;
    private bool _isFull;

    private ShareReport Report => exchange.Report;

    public void Run()
    {
        if (holdings.All.Count == 0)
        {
            return;
        }

        _isFull = !UnlessFull(stick.PrepareToWrite);
        Dictionary<long, Held> byNumber = holdings.All.ToDictionary(held => held.Recording.Id);
        foreach (SoundPoint chunk in holdings.Order.NewestFirst(holdings.All.Select(held => held.Stamps)))
        {
            Held held = byNumber[chunk.Recording];
            if (Offer(held, new PiecePlace(held.Identity, chunk.Chunk)) is { } reason)
            {
                Report.Note(reason);
            }
        }

        stick.ThrowIfPulled();
    }

    private static bool UnlessFull(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (IOException error) when (WriteRefusal.IsFull(error))
        {
            return false;
        }
    }

    /// <summary>A chunk that is being written is read as far as it has got.</summary>
    private static (byte[] Bytes, long Ms) SoundOf(Held held, long chunk)
    {
        try
        {
            using var file = new FileStream(
                held.Recording.ChunkPath(chunk),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            byte[] bytes = new byte[Math.Min(file.Length, PieceFile.MaxBytes)];
            file.ReadExactly(bytes);
            long samples = new OpusReader(new MemoryStream(bytes)).SkipToEnd();
            return (bytes, Math.Min(Recording.ChunkMs, samples / Sound.SamplesPerMs));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return ([], 0);
        }
    }

    /// <returns>Null when it was sent.</returns>
    private Skip? Offer(Held held, PiecePlace place)
    {
        if (stick.Pieces.GetValueOrDefault(place) is { } present && !HasMore(held, present) && SeemsWhole(present))
        {
            return Skip.AlreadyOnStick;
        }

        if (_isFull)
        {
            return Skip.NoRoomOnStick;
        }

        if (
            Load(held, place) is not { } piece
            || PieceFile.Encode(piece, stick.Key) is not { Length: <= PieceFile.MaxBytes } content
        )
        {
            return Skip.Unreadable;
        }

        stick.RemoveDamaged(place);
        _isFull = !MakeRoom(place, content.Length) || !UnlessFull(() => stick.Write(place, content));
        if (_isFull)
        {
            return Skip.NoRoomOnStick;
        }

        Report.Sent = Report.Sent.Plus(piece.Header.SoundMs);
        exchange.Moved?.Invoke(Report);
        return null;
    }

    /// <summary>Whether the card has more sound of it, or the same sound with more of it recognised.</summary>
    private bool HasMore(Held held, PieceFile present)
    {
        PieceHeader header = present.Header;
        long moreBytes = header.MayGrow ? held.BytesOf(present.Place.Chunk) - header.SoundBytes : 0;
        if (moreBytes != 0 || header.Heard.Ms == header.SoundMs)
        {
            return moreBytes > 0;
        }

        Progress? progress = _progress.GetValueOrDefault(held.Recording.Id);
        return HearingOf(progress, present.Place.Chunk, header.SoundMs).Ms > header.Heard.Ms;
    }

    private bool SeemsWhole(PieceFile piece)
    {
        _checkedBytes += piece.Bytes;
        bool isDue = _checkedBytes <= CheckedBytes || Stick.IsDoubted(piece);
        return !isDue || stick.IsWhole(piece);
    }

    /// <returns>Null when the chunk holds no sound that can be read.</returns>
    private Piece? Load(Held held, PiecePlace place)
    {
        (byte[] sound, long soundMs) = SoundOf(held, place.Chunk);
        if (soundMs == 0 || held.Stamps.OriginOf(place.Chunk)?.AsArrived() is not { } origin)
        {
            return null;
        }

        Home home = held.Arrival?.Home ?? new Home(ledger.Box, held.Recording.Id);
        long? lastChunk =
            origin.Kind == RecordingKind.Relayed ? null : held.Arrival?.LastChunk ?? held.Stamps.Chunks[^1];
        return exchange.Database.Read(() =>
        {
            Progress? progress = Progress.Of(exchange.Database, held.Recording.Id);
            Hearing heard = HearingOf(progress, place.Chunk, soundMs);
            var header = new PieceHeader(Stick.Format, origin, home, lastChunk, sound.Length, soundMs, heard);
            var piece = new Piece(place, header, sound, Messages: []);
            return progress is null
                ? piece
                : piece with
                {
                    Messages = CarriedMessage.In(exchange.Database, progress, piece.Heard),
                };
        });
    }

    /// <summary>How far from its start a chunk has been recognised for good.</summary>
    private Hearing HearingOf(Progress? progress, long chunk, long soundMs)
    {
        long startMs = chunk * Recording.ChunkMs;
        Unheard unheard = Unheard.Of(progress, exchange.Models, new TimeRange(0, long.MaxValue));
        if (progress is { Kind: RecordingKind.Relayed, Complete: true })
        {
            // Another box's radio may have gone on, so its last message may be only the beginning of one.
            long cutMs = new Seams(exchange.Database, progress.Id).CutShortBy(progress.EndMs);
            unheard = unheard.With(new TimeRange(cutMs, progress.EndMs));
        }

        if (unheard.FirstIn(new TimeRange(startMs, startMs + soundMs)) is not { } gap)
        {
            return new Hearing(exchange.Models, soundMs, Splitter: null);
        }

        return gap.FromMs > startMs
            ? new Hearing(exchange.Models, gap.FromMs - startMs, gap.Splitter)
            : new Hearing(exchange.Models, Ms: 0, Splitter: null);
    }

    /// <summary>Removes the oldest pieces, but only if those that are older than this one free enough.</summary>
    private bool MakeRoom(PiecePlace place, int bytes)
    {
        long lackingBytes = bytes + SpareBytes - roomOnStick().FreeBytes;
        if (lackingBytes <= 0)
        {
            return true;
        }

        _oldestFirst ??= new Queue<PieceFile>(
            stick.Pieces.Values.OrderBy(piece => !HasExpired(piece)).ThenBy(piece => holdings.RankOf(piece.Place))
        );
        Rank rank = holdings.RankOf(place);
        int givingWay = 0;
        foreach (
            PieceFile older in _oldestFirst.TakeWhile(piece =>
                HasExpired(piece) || holdings.RankOf(piece.Place).IsBefore(rank)
            )
        )
        {
            givingWay++;
            lackingBytes -= older.Bytes;
            if (lackingBytes <= 0)
            {
                RemoveOldest(_oldestFirst, givingWay);
                return true;
            }
        }

        return false;
    }

    private void RemoveOldest(Queue<PieceFile> oldestFirst, int count)
    {
        for (int removed = 0; removed < count; removed++)
        {
            stick.Remove(oldestFirst.Dequeue());
            Report.RemovedFromStick++;
        }
    }

    /// <summary>What this box's retention has removed is older than all that it holds, though no clock may say so.</summary>
    private bool HasExpired(PieceFile piece) =>
        holdings.Of(piece.Place.Identity) is null && ledger.HasExpired(piece.Place, onCard: []);
}
