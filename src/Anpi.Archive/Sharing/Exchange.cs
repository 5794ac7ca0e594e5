using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>One exchange of broadcasts with a stick: it takes, and then it sends. It may run beside the service.</summary>
public sealed class Exchange(DataFolder data, Database database, AcousticModel model)
{
    /// <summary>A limit on the data folder's size; 0 for none but the card's.</summary>
    public long MaxBytes { get; init; }

    /// <summary>Told whenever a piece has been taken or sent.</summary>
    public Action<ShareReport>? Moved { get; init; }

    /// <summary>It holds what was done even when the exchange fails part of the way.</summary>
    public ShareReport Report { get; } = new();

    internal Func<string, Card> CardOf { get; init; } = Card.Of;

    internal DataFolder Data => data;

    internal Database Database => database;

    internal string Models { get; init; } = Indexer.ModelsOf(model);

    /// <summary>A card that takes no writes still sends.</summary>
    public void Run(string folder, string passphrase)
    {
        bool canWrite = CardOf(data.Root).Refusal(data.Root) is null;
        using IDisposable? onlyExchange = canWrite
            ? Folder.Lock(Directory.CreateDirectory(data.Shared).FullName)
            : null;
        var stick = new Stick(folder, passphrase, Report);
        var ledger = ShareLedger.Of(data);
        var holdings = new Holdings(data, stick.Pieces.Values, canWrite);
        if (canWrite)
        {
            Remember(holdings, ledger);
            Intake.Sweep(data);
            // A power cut must not keep sound and lose the note that it is unheard.
            database.Execute("PRAGMA synchronous = FULL");
        }

        using (var receiver = new Receiver(this, stick, holdings, ledger))
        {
            receiver.Run(CardOf(data.Root));
        }

        if (Report.Taken.Pieces > 0)
        {
            holdings = new Holdings(data, stick.Pieces.Values, canWrite);
        }

        new Sender(this, stick, holdings, ledger, () => CardOf(folder)).Run();
    }

    /// <summary>Brings the ledger up to the card, which is ahead of it after a kill.</summary>
    private void Remember(Holdings holdings, ShareLedger ledger)
    {
        foreach (Held held in holdings.All)
        {
            if (held.Arrival is null)
            {
                ledger.Own.Add(held.Identity);
                continue;
            }

            ledger.NoteTaken(new PiecePlace(held.Identity, held.Stamps.Chunks[0]));
            ledger.NoteTaken(new PiecePlace(held.Identity, held.Stamps.Chunks[^1]));
            ledger.Deliveries = held
                .Arrival.Deliveries.Select(delivery => delivery.Turn)
                .Append(ledger.Deliveries)
                .Max();
        }

        ledger.Save(data);
    }
}
