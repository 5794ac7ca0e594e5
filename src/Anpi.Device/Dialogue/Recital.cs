using Anpi.Search;

namespace Anpi.Device;

/// <summary>Where the box is in its last answer, for 「次」, 「もう一度」, 「前」 and 「続き」.</summary>
internal sealed class Recital
{
    private readonly Queue<QueuedMessage> _playlist = new();
    private readonly Queue<QueuedMessage> _further = new();

    // The earliest and the latest that have been played around the last message.
    private Excerpt? _earliest;
    private Excerpt? _latest;

    public bool HasFurther => _further.Count > 0;

    public bool HasPlayed => _latest is not null;

    public void Begin(IEnumerable<QueuedMessage> playlist, IEnumerable<QueuedMessage> further)
    {
        Refill(_playlist, playlist);
        Refill(_further, further);
        _earliest = null;
        _latest = null;
    }

    /// <summary>Null when the playlist has ended.</summary>
    /// <param name="asked">Someone has asked for more, so what was set aside follows the playlist.</param>
    public QueuedMessage? Next(bool asked)
    {
        Queue<QueuedMessage> source = asked && _playlist.Count == 0 ? _further : _playlist;
        if (!source.TryDequeue(out QueuedMessage? next))
        {
            return null;
        }

        _earliest = next.Broadcast.Excerpt;
        _latest = next.Broadcast.Excerpt;
        return next;
    }

    /// <summary>Each call reaches further back. Null at the start of the recording.</summary>
    public Excerpt? Earlier()
    {
        Excerpt? earlier = _earliest?.Earlier;
        _earliest = earlier ?? _earliest;
        return earlier;
    }

    public Excerpt? Later()
    {
        _latest = _latest?.Later;
        return _latest;
    }

    private static void Refill(Queue<QueuedMessage> queue, IEnumerable<QueuedMessage> messages)
    {
        queue.Clear();
        foreach (QueuedMessage message in messages)
        {
            queue.Enqueue(message);
        }
    }
}
