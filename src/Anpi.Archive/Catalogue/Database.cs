using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Anpi.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>One connection to the archive's SQLite file, for one thread at a time. Values are bound as <c>$1</c>, <c>$2</c> and so on.</summary>
public sealed partial class Database : IDisposable
{
    public const int Format = 3;

    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly Dictionary<string, sqlite3_stmt> _statements = [];
    private readonly FrozenFile? _frozen;
    private bool _isDisposed;

    public Database(string path)
    {
        _connection = Connect(path, SqliteOpenMode.ReadWriteCreate);
        FileLocks.Hold();
        try
        {
            // Everything here can be rebuilt, so a commit need not wait for the card. Small pages keep commits small.
            Script(
                "PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 2000000; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = FAST"
            );
            if (Number("PRAGMA user_version") < Format)
            {
                Upgrade(path);
            }

            NewerFormatException.ThrowIfNewer(path, Number("PRAGMA user_version"), Format);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private Database(FrozenFile frozen)
    {
        _frozen = frozen;
        _connection = frozen.Connection;
    }

    /// <summary>This connection no longer shows the archive, and what it reads may seem damaged. Open another.</summary>
    public bool IsOutdated => _frozen?.HasChanged ?? HasMoved;

    /// <summary>Another file, or none, has taken this one's place since it was opened.</summary>
    private bool HasMoved
    {
        get
        {
            const int HasMovedControl = 20;
            int moved = 0;
            int status = FileControl(_connection.Handle!.DangerousGetHandle(), "main", HasMovedControl, ref moved);
            return status == raw.SQLITE_OK && moved != 0;
        }
    }

    private bool IsInTransaction => raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    /// <summary>For searching. It opens on a card that is full or read-only too, and then every write fails.</summary>
    public static Database ToRead(string path)
    {
        // An ordinary connection opened now would keep the process's later ones read-only, even if the card recovered.
        if (Card.IsReadOnlyAt(path))
        {
            return new Database(new FrozenFile(path));
        }

        try
        {
            return new Database(path);
        }
        catch (Exception error) when (DatabaseFailure.MayBeRefusedWrite(error))
        {
            return new Database(new FrozenFile(path));
        }
    }

    /// <summary>Looks without opening the file for writing, since merely closing such a connection may change it.</summary>
    public static void RefuseIfNewer(string path, int known)
    {
        if (!File.Exists(path))
        {
            return;
        }

        bool hasLog = File.Exists(path + "-wal") || File.Exists(path + "-journal");
        long? version = hasLog ? VersionByQuery(path) : VersionInHeader(path);
        if (version is not null)
        {
            NewerFormatException.ThrowIfNewer(path, version.Value, known);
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

    /// <summary>Reads the whole file, which takes minutes on a full card. The service has a <see cref="Patrol"/> instead.</summary>
    /// <exception cref="DamagedDatabaseException">Its structure is broken.</exception>
    public void Check()
    {
        string finding = Rows("PRAGMA quick_check(1)", row => row.GetString(0)).First();
        if (finding != "ok")
        {
            throw new DamagedDatabaseException(finding);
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
    internal sqlite3_stmt? RowOf(string sql, long id)
    {
        if (!_statements.TryGetValue(sql, out sqlite3_stmt? statement))
        {
            statement = RawQuery.Prepare(_connection, sql);
            _statements[sql] = statement;
        }

        return RawQuery.Seek(_connection, statement, id) ? statement : null;
    }

    public void Write(Action change) => InTransaction("BEGIN IMMEDIATE", () =>
        {
            change();
            return 0;
        });

    /// <summary>Runs queries against one state of the database, whatever is written meanwhile.</summary>
    public T Read<T>(Func<T> queries) => IsInTransaction ? queries() : InTransaction("BEGIN", queries);

    public void Dispose()
    {
        if (_isDisposed)
        {
            return;
        }

        _isDisposed = true;
        foreach (IDisposable query in _commands.Values.Concat<IDisposable>(_statements.Values))
        {
            query.Dispose();
        }

        if (_frozen is not null)
        {
            _frozen.Dispose();
            return;
        }

        _connection.Dispose();
        FileLocks.Release();
    }

    internal static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = 120,
        };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        // SQLite's own wait is in milliseconds; the wrapper's is in steps of 150.
        raw.sqlite3_busy_timeout(connection.Handle, 10_000);
        return connection;
    }

    internal static SqliteCommand Bound(SqliteCommand command, ReadOnlySpan<object?> values)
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

    private static long? VersionByQuery(string path)
    {
        try
        {
            using SqliteConnection connection = Connect(path, SqliteOpenMode.ReadOnly);
            using var command = new SqliteCommand("PRAGMA user_version", connection);
            return (long)command.ExecuteScalar()!;
        }
        catch (SqliteException)
        {
            // A version that cannot be read is not a newer one. Whoever opens the file for use reports the damage.
            return null;
        }
    }

    /// <summary>Only for a file with no log. No connection is open then, so closing it cannot drop SQLite's locks.</summary>
    private static long? VersionInHeader(string path)
    {
        const int VersionAt = 60;
        byte[] header = new byte[VersionAt + sizeof(int)];
        using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        int read = file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        bool isDatabase = read == header.Length && header.AsSpan().StartsWith("SQLite format 3\0"u8);
        return isDatabase ? BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(VersionAt)) : null;
    }

    /// <summary>Creates the tables, or brings those of an earlier format up to date, in one transaction.</summary>
    private void Upgrade(string path)
    {
        using IDisposable creating = Folder.Lock(Path.Combine(Path.GetDirectoryName(path)!, "recordings"));
        Script("PRAGMA page_size = 1024; PRAGMA journal_mode = WAL");
        Write(() =>
        {
            // Another process may have done it while this one waited for the lock.
            for (long format = Math.Max(0, Number("PRAGMA user_version")); format < Format; format++)
            {
                Script($"{Schema.Steps[format]}\nPRAGMA user_version = {format + 1}");
            }
        });
    }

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

            if (IsInTransaction)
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
            command = new SqliteCommand(sql, _connection);
            _commands[sql] = command;
        }

        return Bound(command, values);
    }
}
