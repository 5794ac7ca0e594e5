using Anpi.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>
/// A connection that reads the database without writing a byte to the card. An ordinary one needs a file of shared
/// memory even to read. This one takes no locks, so it is good only until <see cref="HasChanged"/>.
/// </summary>
internal sealed class FrozenFile : IDisposable
{
    // SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE
    private const int LeaveLogOnClose = 1006;

    private readonly string _path;
    private readonly string _stamp;

    public FrozenFile(string path)
    {
        _path = path;
        _stamp = Stamp();
        Connection = Path.Exists(path) ? OpenStored() : OpenEmpty();
    }

    public SqliteConnection Connection { get; }

    public bool HasChanged => Stamp() != _stamp;

    private string LogPath => _path + "-wal";

    public void Dispose() => Close(Connection);

    private static SqliteConnection OpenEmpty()
    {
        SqliteConnection connection = Database.Connect(":memory:", SqliteOpenMode.ReadWriteCreate);
        Run(connection, string.Join('\n', Schema.Steps));
        return connection;
    }

    /// <summary>An earlier format cannot be upgraded here, so views in memory stand in for its tables.</summary>
    private static void AddLaterColumns(SqliteConnection connection)
    {
        Column[] stored = ColumnsOf(connection);
        using SqliteConnection current = OpenEmpty();
        IEnumerable<Column> missing = ColumnsOf(current).Except(stored);
        foreach (IGrouping<string, Column> table in missing.GroupBy(column => column.Table))
        {
            string defaults = string.Join(", ", table.Select(column => $"{column.Default} AS {column.Name}"));
            Run(connection, $"CREATE TEMP VIEW {table.Key} AS SELECT *, {defaults} FROM main.{table.Key}");
        }
    }

    private static Column[] ColumnsOf(SqliteConnection connection)
    {
        const string Query = """
            SELECT t.name, c.name, coalesce(c.dflt_value, 'NULL')
            FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'
            """;
        using var command = new SqliteCommand(Query, connection);
        using SqliteDataReader row = command.ExecuteReader();
        List<Column> columns = [];
        while (row.Read())
        {
            columns.Add(new Column(Table: row.GetString(0), Name: row.GetString(1), Default: row.GetString(2)));
        }

        return [.. columns];
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    private static bool HasContent(FileInfo file) => file is { Exists: true, Length: > 0 };

    /// <summary>Every failed attempt to connect leaves an empty log, which is no change.</summary>
    private static string StampOf(FileInfo file) =>
        HasContent(file) ? $"{file.Length} {file.LastWriteTimeUtc.Ticks}" : "";

    private string Stamp() => $"{StampOf(new FileInfo(_path))}, {StampOf(new FileInfo(LogPath))}";

    private void Close(SqliteConnection connection)
    {
        // No lock matters where nobody can write, and there waiting connections would pile up for months.
        if (Card.IsReadOnlyAt(_path))
        {
            connection.Dispose();
            return;
        }

        FileLocks.CloseWhenNoneIsHeld(connection);
    }

    private SqliteConnection OpenStored()
    {
        // An immutable file's log is ignored, and after a power cut the log holds the newest messages. In exclusive
        // mode SQLite indexes the log in memory, and unix-none grants that mode without locking anyone out.
        string access = HasContent(new FileInfo(LogPath)) ? "vfs=unix-none" : "immutable=1";
        string uri = $"file:{Uri.EscapeDataString(_path)}?{access}";
        SqliteConnection connection = Database.Connect(uri, SqliteOpenMode.ReadOnly);
        long format;
        try
        {
            raw.sqlite3_db_config(connection.Handle, LeaveLogOnClose, 1, out _);
            Run(connection, "PRAGMA locking_mode = EXCLUSIVE");
            Run(connection, "PRAGMA temp_store = MEMORY");
            format = (long)Run(connection, "PRAGMA user_version")!;
            NewerFormatException.ThrowIfNewer(_path, format, Database.Format);
            if (format is > 0 and < Database.Format)
            {
                AddLaterColumns(connection);
            }
        }
        catch
        {
            Close(connection);
            throw;
        }

        if (format > 0)
        {
            return connection;
        }

        // The card filled before the tables were made.
        Close(connection);
        return OpenEmpty();
    }

    private sealed record Column(string Table, string Name, string Default);
}
