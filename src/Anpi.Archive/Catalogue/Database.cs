using System.Runtime.InteropServices;
using Anpi.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>One connection to the archive's SQLite file, for one thread at a time. Values are bound as <c>$1</c>, <c>$2</c> and so on.</summary>
public sealed partial class Database : IDisposable
{
    public const int Format = 1;

    private const string Schema = """
        CREATE TABLE recordings (
            id INTEGER PRIMARY KEY, kind TEXT NOT NULL, source TEXT NOT NULL,
            model TEXT NOT NULL DEFAULT '',
            position INTEGER NOT NULL DEFAULT 0,      -- where indexing goes on: a frame, or a line of an import
            complete INTEGER NOT NULL DEFAULT 0,
            start_ms INTEGER NOT NULL DEFAULT 0,      -- with end_ms, the stretch that is searchable
            end_ms INTEGER NOT NULL DEFAULT 0,
            stale_through INTEGER NOT NULL DEFAULT 0  -- messages up to this id are an earlier model's
        );
        CREATE TABLE messages (
            id INTEGER PRIMARY KEY AUTOINCREMENT,     -- never reused, because segments outlive deleted messages
            recording INTEGER NOT NULL, source TEXT,  -- only an imported line has a source of its own
            start_ms INTEGER NOT NULL, end_ms INTEGER NOT NULL, phones BLOB NOT NULL,
            word_phones BLOB, posteriors BLOB         -- an import has neither
        );
        CREATE INDEX messages_by_time ON messages (recording, start_ms);
        CREATE TABLE segments (
            id INTEGER PRIMARY KEY, first_message INTEGER NOT NULL, last_message INTEGER NOT NULL, messages INTEGER NOT NULL,
            symbols INTEGER NOT NULL, documents INTEGER NOT NULL, damaged INTEGER NOT NULL DEFAULT 0
        );
        """;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly Dictionary<string, sqlite3_stmt> _statements = [];

    public Database(string path)
    {
        _connection = Connect(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            // Everything here can be rebuilt, so a commit need not wait for the card. Small pages keep commits small.
            Script(
                "PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 2000000; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = FAST"
            );
            if (Number("PRAGMA user_version") == 0)
            {
                using IDisposable creating = Files.Folder.Lock(
                    Path.Combine(Path.GetDirectoryName(path)!, "recordings")
                );
                Script("PRAGMA page_size = 1024; PRAGMA journal_mode = WAL");
                Write(() =>
                    Script(Number("PRAGMA user_version") == 0 ? $"{Schema} PRAGMA user_version = {Format}" : "SELECT 1")
                );
            }

            NewerFormatException.ThrowIfNewer(path, Number("PRAGMA user_version"), Format);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Another file, or none, has taken this one's place since it was opened.</summary>
    public bool HasMoved
    {
        get
        {
            const int HasMovedControl = 20;
            int moved = 0;
            return FileControl(_connection.Handle!.DangerousGetHandle(), "main", HasMovedControl, ref moved)
                    == raw.SQLITE_OK
                && moved != 0;
        }
    }

    /// <summary>Looks without opening the file for writing, since merely closing such a connection may change it.</summary>
    public static void RefuseIfNewer(string path, int known)
    {
        const int VersionAt = 60;
        if (File.Exists(path) && (File.Exists(path + "-wal") || File.Exists(path + "-journal")))
        {
            try
            {
                using SqliteConnection connection = Connect(path, SqliteOpenMode.ReadOnly);
                using var command = new SqliteCommand("PRAGMA user_version", connection);
                NewerFormatException.ThrowIfNewer(path, (long)command.ExecuteScalar()!, known);
            }
            catch (SqliteException)
            {
                // Not a version that can be read, so not a newer one. Whoever opens it for use reports the damage.
            }
        }
        else if (File.Exists(path))
        {
            // With no log no connection is open, so closing this file cannot drop SQLite's locks.
            byte[] header = new byte[VersionAt + 4];
            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (
                file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length
                && header.AsSpan().StartsWith("SQLite format 3\0"u8)
            )
            {
                NewerFormatException.ThrowIfNewer(
                    path,
                    System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(VersionAt)),
                    known
                );
            }
        }
    }

    /// <summary>Takes the file out of use, so that the next connection starts an empty one. A damaged one is kept for study until the next is.</summary>
    public static void SetAside(string path, bool damaged)
    {
        // The log goes first: left beside a new file, it would be replayed into it.
        File.Delete(path + "-wal");
        File.Delete(path + "-shm");
        if (damaged && File.Exists(path))
        {
            File.Move(path, path + ".damaged", overwrite: true);
        }

        File.Delete(path);
    }

    /// <summary>Reads the whole file.</summary>
    /// <exception cref="DamagedDatabaseException">Its structure is broken.</exception>
    public void Check()
    {
        if (Rows("PRAGMA quick_check(1)", row => row.GetString(0)).First() is not "ok" and var problem)
        {
            throw new DamagedDatabaseException(problem);
        }
    }

    public int Execute(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteNonQuery();

    /// <summary>The first column of the first row; 0 when there is none.</summary>
    public long Number(string sql, params ReadOnlySpan<object?> values) =>
        Command(sql, values).ExecuteScalar() is long number ? number : 0;

    public IEnumerable<T> Rows<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        using SqliteDataReader reader = Command(sql, values).ExecuteReader();
        while (reader.Read())
        {
            yield return read(reader);
        }
    }

    /// <summary>
    /// For loops that must not allocate: a query by one id, standing on its first row, or null when it has none.
    /// The row is valid until the transaction ends or the same query is asked again.
    /// </summary>
    public sqlite3_stmt? RowOf(string sql, long id)
    {
        if (!_statements.TryGetValue(sql, out sqlite3_stmt? statement))
        {
            SqliteException.ThrowExceptionForRC(
                raw.sqlite3_prepare_v2(_connection.Handle, sql, out statement),
                _connection.Handle
            );
            _statements[sql] = statement;
        }

        raw.sqlite3_reset(statement);
        raw.sqlite3_bind_int64(statement, 1, id);
        int status = raw.sqlite3_step(statement);
        SqliteException.ThrowExceptionForRC(status, _connection.Handle);
        return status == raw.SQLITE_ROW ? statement : null;
    }

    public void Write(Action change) => InTransaction("BEGIN IMMEDIATE", () =>
        {
            change();
            return 0;
        });

    /// <summary>Runs queries against one state of the database, whatever is written meanwhile.</summary>
    public T Read<T>(Func<T> queries) =>
        raw.sqlite3_get_autocommit(_connection.Handle) == 0 ? queries() : InTransaction("BEGIN", queries);

    public void Dispose()
    {
        foreach (IDisposable query in _commands.Values.Concat<IDisposable>(_statements.Values))
        {
            query.Dispose();
        }

        _connection.Dispose();
    }

    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
                DefaultTimeout = 120,
            }.ToString()
        );
        connection.Open();
        // SQLite's own wait is in milliseconds; the wrapper's is in steps of 150.
        raw.sqlite3_busy_timeout(connection.Handle, 10_000);
        return connection;
    }

    public static SqliteCommand Bound(SqliteCommand command, ReadOnlySpan<object?> values)
    {
        command.Parameters.Clear();
        for (int n = 0; n < values.Length; n++)
        {
            command.Parameters.AddWithValue($"${n + 1}", values[n] ?? DBNull.Value);
        }

        return command;
    }

    [LibraryImport("e_sqlite3", EntryPoint = "sqlite3_file_control", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int FileControl(nint database, string name, int operation, ref int result);

    private T InTransaction<T>(string begin, Func<T> work)
    {
        Execute(begin);
        try
        {
            T result = work();
            Execute("COMMIT");
            return result;
        }
        finally
        {
            foreach (sqlite3_stmt statement in _statements.Values)
            {
                raw.sqlite3_reset(statement);
            }

            if (raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }
        }
    }

    private void Script(string sql)
    {
        using var command = new SqliteCommand(sql, _connection);
        command.ExecuteNonQuery();
    }

    private SqliteCommand Command(string sql, ReadOnlySpan<object?> values)
    {
        if (!_commands.TryGetValue(sql, out SqliteCommand? command))
        {
            _commands[sql] = command = new SqliteCommand(sql, _connection);
        }

        return Bound(command, values);
    }
}
