using Anpi.Archive;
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
            Directory.CreateDirectory(data.Inbox);
            _claim = data.TryClaim();
            if (_claim is null)
            {
                throw new AlreadyRunningException($"another service is already running on {data.Root}");
            }
        }
    }

    public (Database Database, int Generation) Connect()
    {
        lock (_lock)
        {
            Claim();
            return (new Database(data.Database), _generation);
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
