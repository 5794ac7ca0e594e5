namespace Anpi.Device;

/// <summary>What the dialogue has the box do.</summary>
internal abstract record Request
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

    /// <summary>What is said next is the last question's name once more.</summary>
    public sealed record ExpectSameName : Request;

    public sealed record ClearWatches(int Turn) : Request;

    public sealed record MarkPlayed(Announcement Announcement) : Request;
}
