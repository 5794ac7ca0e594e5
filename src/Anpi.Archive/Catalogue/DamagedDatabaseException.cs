using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>The database holds something that the product never wrote. The recordings can rebuild it.</summary>
public sealed class DamagedDatabaseException(string message) : Exception(message)
{
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    /// <summary>SQLite calls a missing table a plain error, but only damage removes one.</summary>
    public static bool Is(Exception error) =>
        error switch
        {
            DamagedDatabaseException => true,
            SqliteException { SqliteErrorCode: Corrupt or NotADatabase } => true,
            SqliteException => error.Message.Contains("no such ", StringComparison.Ordinal),
            _ => false,
        };
}
