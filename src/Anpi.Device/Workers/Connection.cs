using Anpi.Archive;

namespace Anpi.Device;

/// <summary>
/// One thread's connection, with whatever it builds on it. Both are made anew after a failure or a rebuild.
/// </summary>
internal sealed class Connection<T>(Storage storage, Faults faults, Func<Database, T> build) : IDisposable
    where T : class
{
    private Database? _database;
    private T? _user;
    private int _generation;

    /// <summary>Its work writes nothing, so it goes on when the card is full or read-only.</summary>
    public bool OnlyReads { get; init; }

    private bool IsOutdatedReader => OnlyReads && _database is { IsOutdated: true };

    /// <returns>False when the work failed. The failure has been reported, or the database set aside.</returns>
    public bool Use(Action<T> work)
    {
        try
        {
            return UseOrSetAside(work);
        }
        catch (Exception error) when (error is not (OperationCanceledException or AlreadyRunningException))
        {
            // Whatever goes wrong with what is derived, the recording must go on.
            Dispose();
            faults.ReportStorage(this, storage.Explain(error));
            return false;
        }
    }

    public void Dispose()
    {
        (_user as IDisposable)?.Dispose();
        _database?.Dispose();
        _user = null;
        _database = null;
    }

    private bool UseOrSetAside(Action<T> work)
    {
        try
        {
            T user = Open();
            work(user);
            faults.Clear(this);
            return true;
        }
        catch (Exception error) when (DamagedDatabaseException.Is(error))
        {
            // A file that changed under a reader without locks only seems damaged.
            bool isReal = !IsOutdatedReader;
            Dispose();
            if (isReal)
            {
                storage.SetAside(_generation, error);
            }

            return false;
        }
    }

    private T Open()
    {
        if (_user is not null && _generation == storage.Generation && !IsOutdatedReader)
        {
            return _user;
        }

        Dispose();
        // Connecting may itself find the damage, and the generation to set aside must be known by then.
        _generation = storage.Generation;
        (_database, _generation) = storage.Connect(OnlyReads);
        _user = build(_database);
        return _user;
    }
}
