namespace Anpi.Archive;

/// <summary>The database's tables, as the steps that lead to each format from the one before. A released step never changes.</summary>
internal static class Schema
{
    public static readonly string[] Steps = [Format1, Format2, Format3];

    private const string Format1 = """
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

    private const string Format2 = """
        ALTER TABLE recordings ADD COLUMN splitter TEXT;                  -- its state at the position, as JSON
        ALTER TABLE messages ADD COLUMN part INTEGER NOT NULL DEFAULT 0;  -- with the next three, its Placing
        ALTER TABLE messages ADD COLUMN opening REAL NOT NULL DEFAULT 1;
        ALTER TABLE messages ADD COLUMN heading_start_ms INTEGER;
        ALTER TABLE messages ADD COLUMN heading_end_ms INTEGER;
        ALTER TABLE messages ADD COLUMN name_marks BLOB;                  -- its NameMarks; an import has none
        ALTER TABLE messages ADD COLUMN names REAL NOT NULL DEFAULT 0;    -- how many names it is expected to hold
        ALTER TABLE recordings ADD COLUMN names REAL NOT NULL DEFAULT 0;  -- the sum of that over its messages
        CREATE TRIGGER add_names AFTER INSERT ON messages WHEN new.names > 0
            BEGIN UPDATE recordings SET names = names + new.names WHERE id = new.recording; END;
        CREATE TRIGGER remove_names AFTER DELETE ON messages WHEN old.names > 0
            BEGIN UPDATE recordings SET names = names - old.names WHERE id = old.recording; END;
        """;

    private const string Format3 = """
        ALTER TABLE recordings ADD COLUMN station TEXT;
        ALTER TABLE recordings ADD COLUMN runs TEXT;                             -- when it was broadcast: its ChunkRuns, as JSON
        ALTER TABLE recordings ADD COLUMN runs_extent TEXT;                      -- how far it reached when they were noted
        ALTER TABLE recordings ADD COLUMN absent_ms INTEGER NOT NULL DEFAULT 0;  -- chunks missing between start and end
        UPDATE segments SET damaged = 1;                                         -- they are laid out anew
        """;
}
