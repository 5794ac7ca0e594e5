using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>Queries by one id through SQLite's own interface. The wrapper would copy each blob into a new array.</summary>
internal static class RawQuery
{
    public static sqlite3_stmt Prepare(SqliteConnection connection, string sql)
    {
        int status = raw.sqlite3_prepare_v2(connection.Handle, sql, out sqlite3_stmt statement);
        SqliteException.ThrowExceptionForRC(status, connection.Handle);
        return statement;
    }

    /// <summary>Runs the query anew, and leaves it standing on its first row.</summary>
    /// <returns>False when it has no row.</returns>
    public static bool Seek(SqliteConnection connection, sqlite3_stmt statement, long id)
    {
        raw.sqlite3_reset(statement);
        raw.sqlite3_bind_int64(statement, 1, id);
        int status = raw.sqlite3_step(statement);
        SqliteException.ThrowExceptionForRC(status, connection.Handle);
        return status == raw.SQLITE_ROW;
    }
}
