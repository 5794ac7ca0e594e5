using System.IO.Hashing;
using Anpi.Files;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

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
    private const int BatchPages = 64;
    private const int WriteCachePages = 2 * BatchPages;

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
            PRAGMA page_size = 16384; PRAGMA cache_size = {WriteCachePages}; PRAGMA journal_mode = TRUNCATE; PRAGMA secure_delete = FAST;
            CREATE TABLE IF NOT EXISTS pages (id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, data BLOB NOT NULL)
            """
        );

    /// <returns>False when the page is missing or fails its checksum.</returns>
    public bool Read(long segment, int page, Span<byte> into)
    {
        _select ??= RawQuery.Prepare(_connection, "SELECT checksum, data FROM pages WHERE id = ?");
        long key = (segment << PageBits) + page;
        if (!RawQuery.Seek(_connection, _select, key))
        {
            return false;
        }

        ReadOnlySpan<byte> data = raw.sqlite3_column_blob(_select, 1);
        bool isIntact = !data.IsEmpty && raw.sqlite3_column_int64(_select, 0) == Checksum(data, key);
        if (!isIntact)
        {
            return false;
        }

        return data.TryCopyTo(into);
    }

    public void Write(long segment, IEnumerable<byte[]> pages)
    {
        long key = segment << PageBits;
        foreach (byte[][] batch in pages.Chunk(BatchPages))
        {
            Run($"BEGIN IMMEDIATE; PRAGMA user_version = {Format}");
            foreach (byte[] page in batch)
            {
                Run("INSERT INTO pages VALUES ($1, $2, $3)", key, Checksum(page, key), page);
                key++;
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
            long version = (long)file.Run("PRAGMA user_version")!;
            NewerFormatException.ThrowIfNewer(path, version, Format);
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
