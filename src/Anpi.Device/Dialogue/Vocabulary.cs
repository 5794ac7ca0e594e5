using Anpi.Archive;
using Anpi.Search;

namespace Anpi.Device;

public enum Lamp
{
    Steady,
    FastBlink,
    SlowBlink,
    DoubleBlink,
}

public enum NotHeard
{
    Silence,
    Clipping,
    TooShort,
    NoName,
}

/// <summary>Something that the speaker plays.</summary>
public abstract record Speech
{
    /// <summary>A file of <c>device/prompts</c>.</summary>
    public sealed record Prompt(string Name) : Speech;

    /// <summary>Something that was said to the box.</summary>
    public sealed record Voice(float[] Sound) : Speech;

    /// <summary>A message's original audio.</summary>
    public sealed record Broadcast(long Recording, long StartMs, long EndMs, Moment? When) : Speech;
}

/// <summary>A message that waits for someone who watches a name.</summary>
public sealed record Announcement(long Watch, Speech.Broadcast Broadcast, bool Certain);

/// <summary>What happens to the dialogue. Those that answer a request carry its turn, so that a late one is ignored.</summary>
public abstract record Event
{
    public sealed record Tick : Event;

    public sealed record Pressed : Event;

    public sealed record Released : Event;

    public sealed record VolumeChanged : Event;

    public sealed record RecordingBegan : Event;

    public sealed record FaultsChanged(Fault[] Faults) : Event;

    /// <param name="Waiting">Newest first.</param>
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
        (Speech.Broadcast Broadcast, bool Certain)[] Playlist,
        Coverage Coverage,
        bool Complete = true,
        Watch? Through = null
    ) : Event;

    /// <summary>「もう一度」, or else 「次」.</summary>
    public sealed record Ordered(int Turn, bool Again) : Event;

    /// <summary>A search, or a change to the watch list, succeeded or failed.</summary>
    public sealed record Completed(int Turn, bool Succeeded) : Event;
}

/// <summary>What the dialogue has the box do.</summary>
public abstract record Request
{
    /// <summary>Stops whatever is playing and plays this, which may be nothing.</summary>
    public sealed record Say(int Turn, Speech[] Parts) : Request;

    /// <param name="UntilPause">False while the button is held.</param>
    public sealed record Listen(int Turn, bool UntilPause) : Request;

    public sealed record EndAtPause : Request;

    public sealed record EndNow : Request;

    /// <summary>Stops listening, and drops the last question's audio.</summary>
    public sealed record Forget : Request;

    public sealed record WatchLastName(int Turn) : Request;

    /// <summary>What is said next is a nickname for the name that was last watched, and no question.</summary>
    public sealed record ExpectNickname : Request;

    public sealed record ClearWatches(int Turn) : Request;

    public sealed record MarkPlayed(Announcement Announcement) : Request;
}
