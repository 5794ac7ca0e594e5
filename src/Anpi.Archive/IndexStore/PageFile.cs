using System.IO.Hashing;
using Anpi.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>A segment's page cannot be read. Its messages can, so this costs only speed until it is built again.</summary>
internal sealed class DamagedSegmentException(long segment, Exception? cause = null)
    : Exception($"index segment {segment} is damaged", cause)
{
    public long Segment => segment;
}

/// <summary>
/// The SQLite file that holds the segments' pages, each with its checksum. It is apart from the messages because it wants
/// large pages where they want small ones, and so that damage to it never costs a recognition. It has a rollback
/// journal, so a new page is written once. For one thread.
/// </summary>
internal sealed class PageFile : IDisposable
{
    public const int Format = 1;

    /// <summary>A row's id is its segment's, shifted by this, and its number.</summary>
    public const int PageBits = 16;

    // A reader waits while one such batch is committed.
    private const int Batch = 64;

    private readonly SqliteConnection _connection;
    private sqlite3_stmt? _select;

    private PageFile(string path, SqliteOpenMode mode) => _connection = Database.Connect(path, mode);

    /// <summary>Holds one state of the file until it is disposed of.</summary>
    public static PageFile ToRead(string path) => Open(path, SqliteOpenMode.ReadWrite, "PRAGMA cache_size = 16; BEGIN");

    /// <summary>The caller holds the lock of the file's folder.</summary>
    public static PageFile ToWrite(string path) =>
        Open(
            path,
            SqliteOpenMode.ReadWriteCreate,
            $"""
            PRAGMA page_size = 16384; PRAGMA cache_size = {2
                * Batch}; PRAGMA journal_mode = TRUNCATE; PRAGMA secure_delete = FAST;
            CREATE TABLE IF NOT EXISTS pages (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL)
            """
        );

    /// <returns>False when the page is missing or fails its checksum.</returns>
    public bool Read(long segment, int page, Span<byte> into)
    {
        // The wrapper would copy each blob into a new array.
        if (_select is null)
        {
            SqliteException.ThrowExceptionForRC(
                raw.sqlite3_prepare_v2(
                    _connection.Handle,
                    "SELECT checksum, data FROM pages WHERE id = ?",
                    out _select
                ),
                _connection.Handle
            );
        }

        long key = (segment << PageBits) + page;
        raw.sqlite3_reset(_select);
        raw.sqlite3_bind_int64(_select, 1, key);
        int status = raw.sqlite3_step(_select);
        SqliteException.ThrowExceptionForRC(status, _connection.Handle);
        ReadOnlySpan<byte> data = status == raw.SQLITE_ROW ? raw.sqlite3_column_blob(_select, 1) : [];
        return !data.IsEmpty && raw.sqlite3_column_int64(_select, 0) == Checksum(data, key) && data.TryCopyTo(into);
    }

    public void Write(long segment, IEnumerable<byte[]> pages)
    {
        long key = segment << PageBits;
        foreach (byte[][] batch in pages.Chunk(Batch))
        {
            Run($"BEGIN IMMEDIATE; PRAGMA user_version = {Format}");
            foreach (byte[] page in batch)
            {
                Run("INSERT INTO pages VALUES ($1, $2, $3)", key, Checksum(page, key++), page);
            }

            Run("COMMIT");
        }
    }

    /// <summary>Removes the pages of every other segment: replaced ones, and those of a build that was killed.</summary>
    public void KeepOnly(IEnumerable<long> segments)
    {
        long from = 0;
        foreach (long segment in segments.Order().Append(long.MaxValue >> PageBits))
        {
            Run("DELETE FROM pages WHERE id >= $1 AND id < $2", from << PageBits, segment << PageBits);
            from = segment + 1;
        }
    }

    public void Dispose()
    {
        _select?.Dispose();
        _connection.Dispose();
    }

    private static PageFile Open(string path, SqliteOpenMode mode, string script)
    {
        var file = new PageFile(path, mode);
        try
        {
            NewerFormatException.ThrowIfNewer(path, (long)file.Run("PRAGMA user_version")!, Format);
            file.Run(script);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static long Checksum(ReadOnlySpan<byte> data, long key) => (long)XxHash3.HashToUInt64(data, seed: key);

    private object? Run(string sql, params ReadOnlySpan<object?> values)
    {
        using var command = new SqliteCommand(sql, _connection);
        return Database.Bound(command, values).ExecuteScalar();
    }
}
