using Anpi.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>SQLite calls a full or read-only card a "disk I/O error" or "unable to open database file".</summary>
public static class DatabaseFailure
{
    /// <summary>Asks the card why SQLite failed.</summary>
    /// <returns>The card's own error, or the same one when the card takes writes.</returns>
    public static Exception Explain(Exception error, string folder, Func<string, Card> cardOf)
    {
        if (!MayBeRefusedWrite(error))
        {
            return error;
        }

        try
        {
            return cardOf(folder).Refusal(folder) ?? WriteRefusal.Probe(folder) ?? error;
        }
        catch (Exception second) when (second is IOException or UnauthorizedAccessException)
        {
            return error;
        }
    }

    internal static bool MayBeRefusedWrite(Exception error) =>
        error
            is SqliteException
            {
                SqliteErrorCode: raw.SQLITE_READONLY or raw.SQLITE_IOERR or raw.SQLITE_FULL or raw.SQLITE_CANTOPEN,
            };
}
