using Anpi.Archive;
using Anpi.Files;
using Microsoft.Data.Sqlite;

namespace Anpi.Device;

/// <summary>
/// The service's hold on its data folder, shared by its threads. A card that cannot be written at start-up is a
/// fault to be spoken, so the folder is claimed whenever it first can be.
/// </summary>
internal sealed class Storage(DataFolder data, Action<string> log) : IDisposable
{
    private readonly Lock _lock = new();
    private IDisposable? _claim;
    private volatile int _generation;

    public DataFolder Data => data;

    public Action<string> Log => log;

    public Func<string, Card> CardOf { get; init; } = Card.Of;

    /// <summary>Counts the times that the database was set aside. A connection from an earlier one is stale.</summary>
    public int Generation => _generation;

    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or SqliteException;

    /// <exception cref="AlreadyRunningException">Another service has the folder.</exception>
    public void Claim()
    {
        lock (_lock)
        {
            if (_claim is not null)
            {
                return;
            }

            data.Prepare();
            _claim = data.TryClaim();
            if (_claim is null)
            {
                throw new AlreadyRunningException($"another service is already running on {data.Root}");
            }

            OfferInbox();
        }
    }

    /// <summary>Creates the folder that manuscripts are copied into, if the card allows it.</summary>
    public void OfferInbox()
    {
        try
        {
            Directory.CreateDirectory(data.Inbox);
        }
        catch (Exception error) when (IsFailure(error))
        {
            // Searching and making room do not need it.
        }
    }

    /// <inheritdoc cref="DatabaseFailure.Explain"/>
    public Exception Explain(Exception error) => DatabaseFailure.Explain(error, data.Root, CardOf);

    public (Database Database, int Generation) Connect(bool onlyReads)
    {
        lock (_lock)
        {
            Claim();
            Database database = onlyReads ? Database.ToRead(data.Database) : new Database(data.Database);
            return (database, _generation);
        }
    }

    /// <param name="damage">Null when a technician asked for the rebuild.</param>
    public void SetAside(int generation, Exception? damage)
    {
        lock (_lock)
        {
            if (generation != _generation)
            {
                return;
            }

            string reason = damage is null ? "" : $", because it is damaged: {damage.Message}";
            log($"rebuilding the database from the recordings{reason}");
            Database.SetAside(data.Database, damaged: damage is not null);
            _generation++;
        }
    }

    public void Dispose() => _claim?.Dispose();
}
