namespace Anpi.Archive;

/// <summary>Reads the messages a few at a time, round and round, so that damage is met before a question meets it.</summary>
public sealed class Patrol
{
    // At a step every 20 s, this reads 860,000 messages a day.
    internal const int StepMessages = 200;

    private const string NextIds = "SELECT id FROM messages WHERE id > $1 ORDER BY id LIMIT $2";

    private long _lastId;

    /// <summary>Damage is thrown as it is by any other read.</summary>
    public void Step(Database database)
    {
        var messages = new Messages(database);
        long[] ids = [.. database.Rows(NextIds, row => row.GetInt64(0), _lastId, StepMessages)];
        foreach (long id in ids)
        {
            Visit(messages, id);
        }

        _lastId = ids.Length < StepMessages ? 0 : ids[^1];
    }

    private static void Visit(Messages messages, long id)
    {
        try
        {
            if (messages.Find(id) is { } message)
            {
                // This reads the index by time as well.
                _ = messages.At(message.Recording, message.StartMs);
            }
        }
        catch (Exception error) when (error is InvalidOperationException or OverflowException)
        {
            // A damaged row can be well formed to SQLite, and hold a value that its column never has.
            throw new DamagedDatabaseException($"message {id} cannot be read: {error.Message}");
        }
    }
}
