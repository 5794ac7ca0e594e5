using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Microsoft.Data.Sqlite;

namespace Anpi;

/// <summary>The exit statuses, and the words for each failure.</summary>
internal static class Exit
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Report(Exception error)
    {
        Terminal.Log($"anpi: {Describe(error)}");
        return error is BadInputException ? BadInput : Failed;
    }

    private static string Describe(Exception error)
    {
        if (DamagedDatabaseException.Is(error))
        {
            return $"the database is damaged ({error.Message}). The recordings are safe: run 'anpi rebuild'";
        }

        return IsExpected(error) ? error.Message : $"unexpected failure: {error}";
    }

    private static bool IsExpected(Exception error) =>
        error
            is BadInputException
                or AlreadyRunningException
                or NewerFormatException
                or IOException
                or UnauthorizedAccessException
                or SqliteException;
}
