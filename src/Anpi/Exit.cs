using Anpi.Archive;
using Anpi.Files;

namespace Anpi;

/// <summary>The exit statuses, and the words for each failure.</summary>
internal static class Exit
{
    public const int Done = 0,
        Failed = 1,
        BadInput = 2;

    public static int Report(Exception error)
    {
        Console.Error.WriteLine(
            "anpi: "
                + Terminal.Safe(
                    error switch
                    {
                        _ when DamagedDatabaseException.Is(error) =>
                            $"the database is damaged ({error.Message}). The recordings are safe: run 'anpi rebuild'",
                        BadInputException
                        or Device.AlreadyRunningException
                        or NewerFormatException
                        or IOException
                        or UnauthorizedAccessException
                        or Microsoft.Data.Sqlite.SqliteException => error.Message,
                        _ => $"unexpected failure: {error}",
                    }
                )
        );
        return error is BadInputException ? BadInput : Failed;
    }
}
