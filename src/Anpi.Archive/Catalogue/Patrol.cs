namespace Anpi.Archive;

/// <summary>Reads the messages a few at a time, round and round, so that damage is met before a question meets it.</summary>
public sealed class Patrol
{
    // At a step every 20 s, this reads 860,000 messages a day.
    internal const int StepMessages = 200;

    private long _lastId;

    /// <summary>Damage is thrown as it is by any other read.</summary>
    public void Step(Database database)
    {
        var messages = new Messages(database);
        Message[] batch = NextBatch(messages);
        foreach (Message message in batch)
        {
            // This reads the index by time, which the batch did not.
            _ = messages.At(message.Recording, message.StartMs);
        }

        _lastId = batch.Length < StepMessages ? 0 : batch[^1].Id;
    }

    private Message[] NextBatch(Messages messages)
    {
        try
        {
            return messages.After(_lastId, StepMessages);
        }
        catch (Exception error) when (error is InvalidOperationException or OverflowException)
        {
            // A damaged row can be well formed to SQLite, and hold a value that its column never has.
            throw new DamagedDatabaseException($"a message cannot be read: {error.Message}");
        }
    }
}
