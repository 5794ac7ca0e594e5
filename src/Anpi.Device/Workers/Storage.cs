using Anpi.Archive;

namespace Anpi.Device;

/// <summary>
/// The service's hold on its data folder, shared by its threads. A card that cannot be written at start-up is a
/// fault to be spoken, so the folder is claimed whenever it first can be.
/// </summary>
public sealed class Storage(DataFolder data, Action<string> log) : IDisposable
{
    private readonly Lock _lock = new();
    private IDisposable? _claim;
    private volatile int _generation;

    public DataFolder Data => data;

    /// <summary>Counts the times that the database was set aside. A connection from an earlier one is stale.</summary>
    public int Generation => _generation;

    public static bool IsFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or Microsoft.Data.Sqlite.SqliteException;

    /// <exception cref="AlreadyRunningException">Another service has the folder.</exception>
    public void Claim()
    {
        lock (_lock)
        {
            if (_claim is null)
            {
                Directory.CreateDirectory(data.Prepare().Inbox);
                _claim = data.TryClaim()
                    ?? throw new AlreadyRunningException($"another service is already running on {data.Root}");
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
            if (generation == _generation)
            {
                log(
                    $"rebuilding the database from the recordings{(damage is null ? "" : $", because it is damaged: {damage.Message}")}"
                );
                Database.SetAside(data.Database, damaged: damage is not null);
                _generation++;
            }
        }
    }

    public void Dispose() => _claim?.Dispose();
}

public sealed class AlreadyRunningException(string message) : Exception(message);

/// <summary>One thread's connection, with whatever it builds on it. Both are made anew after a failure or a rebuild.</summary>
internal sealed class Connection<T>(Storage storage, Faults faults, Func<Database, T> build) : IDisposable
    where T : class
{
    private Database? _database;
    private T? _user;
    private int _generation;

    /// <returns>False when the work failed. The failure has been reported, or the database set aside.</returns>
    public bool Use(Action<T> work)
    {
        try
        {
            try
            {
                if (_user is null || _generation != storage.Generation)
                {
                    Dispose();
                    _generation = storage.Generation;
                    (_database, _generation) = storage.Connect();
                    _user = build(_database);
                }

                work(_user);
                faults.Clear(this);
                return true;
            }
            catch (Exception error) when (DamagedDatabaseException.Is(error))
            {
                Dispose();
                storage.SetAside(_generation, error);
            }
        }
        catch (Exception error) when (error is not (OperationCanceledException or AlreadyRunningException))
        {
            // Whatever goes wrong with what is derived, the recording must go on.
            Dispose();
            faults.ReportStorage(this, error);
        }

        return false;
    }

    public void Dispose()
    {
        (_user as IDisposable)?.Dispose();
        _database?.Dispose();
        (_user, _database) = (null, null);
    }
}
