using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>
/// What happens to the dialogue. Those that answer a request carry its turn, so that a late one is ignored.
/// </summary>
internal abstract record Event
{
    public sealed record Tick : Event;

    public sealed record Pressed : Event;

    public sealed record Released : Event;

    public sealed record VolumeChanged : Event;

    public sealed record RecordingBegan : Event;

    public sealed record FaultsChanged(Alarm[] Faults) : Event;

    /// <param name="Waiting">The certain ones first, each kind newest first.</param>
    public sealed record WatchesChanged(int Names, Announcement[] Waiting) : Event;

    public sealed record Spoken(int Turn) : Event;

    public sealed record QuestionEnded(int Turn) : Event;

    /// <summary>What was said to the technician's test.</summary>
    public sealed record Recorded(Utterance Utterance) : Event;

    /// <summary>Another program has something for the box to say when it is idle.</summary>
    public sealed record Noticed(string Prompt) : Event;

    public sealed record Misheard(int Turn, NotHeard Reason) : Event;

    public sealed record Answered(
        int Turn,
        Verdict Verdict,
        QueuedMessage[] Playlist,
        Coverage Coverage,
        bool Complete = true,
        Watch? Through = null
    ) : Event
    {
        /// <summary>What the playlist set aside, for 「次」.</summary>
        public QueuedMessage[] Further { get; init; } = [];

        /// <inheritdoc cref="Answer.AsksAgain"/>
        public bool AsksAgain { get; init; }
    }

    /// <summary>「もう一度」, 「次」, 「前」 or 「続き」.</summary>
    public sealed record Ordered(int Turn, Intent Order) : Event;

    /// <summary>A search, or a change to the watch list, succeeded or failed.</summary>
    public sealed record Completed(int Turn, bool Succeeded) : Event;
}
