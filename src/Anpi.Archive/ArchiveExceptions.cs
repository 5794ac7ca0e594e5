namespace Anpi.Archive;

internal sealed class NewerFormatException(string message) : Exception(message)
{
    public static void ThrowIfNewer(string path, long found, int known)
    {
        if (found > known)
        {
            throw new NewerFormatException($"{path} has format version {found}, from a newer release; this one reads up to {known}. Nothing was changed. Install the newer release");
        }
    }
}

/// <summary>The database holds something that the product never wrote. The recordings can rebuild it.</summary>
internal sealed class DamagedDatabaseException(string message) : Exception(message)
{
    private const int Corrupt = 11, NotADatabase = 26;

    /// <summary>SQLite calls a missing table a plain error, but only damage removes one.</summary>
    public static bool Is(Exception error) => error is DamagedDatabaseException or Microsoft.Data.Sqlite.SqliteException { SqliteErrorCode: Corrupt or NotADatabase }
        || (error is Microsoft.Data.Sqlite.SqliteException && error.Message.Contains("no such ", StringComparison.Ordinal));
}
