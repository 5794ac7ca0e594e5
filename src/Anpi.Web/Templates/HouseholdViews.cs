namespace Anpi.Web.Templates;

// View records are public because the classes that RazorSlices generates for the templates are.

public sealed record HomeView(WatchView[] Watches);

public sealed record WatchView(long Id, string Name, VerdictView Verdict, MessageView[] News);

/// <param name="Name">"found", "maybe" or "none", which is its class in the style sheet.</param>
public sealed record VerdictView(string Name, string Text);

public sealed record SearchResultView
{
    /// <summary>The name as it was typed.</summary>
    public required string Name { get; init; }

    public required VerdictView Verdict { get; init; }

    public required bool IsFound { get; init; }

    /// <summary>What the box says of the faults that may be the reason why nothing was found.</summary>
    public required string RecordingFaults { get; init; }

    /// <summary>What was searched. It is told only when nothing was found.</summary>
    public required CoverageView[] Stations { get; init; }

    /// <summary>Null when the name was typed in kana, and searched for just so.</summary>
    public required ReadingsView? Readings { get; init; }

    public required MessageView[] Messages { get; init; }

    /// <summary>What the playlist set aside: weaker matches, and repeats.</summary>
    public required MessageView[] Further { get; init; }

    /// <summary>How much of the archive was searched, for the form that watches the name.</summary>
    public required string Searched { get; init; }
}

/// <summary>What the archive has of a station, and what it lacks, a sentence each.</summary>
public sealed record CoverageView(string Station, string[] Times, string[] Gaps);

/// <summary>The readings that were tried, in hiragana, the likeliest first.</summary>
/// <param name="Correction">The request with its names in kana, for the visitor to change.</param>
public sealed record ReadingsView(string[] First, string[] Others, string Correction, string? Place, bool IsForSeveral);

/// <param name="Player">Null when the archive has no sound for the message.</param>
/// <param name="Transcript">Null far down a long page, where it would cost too much.</param>
public sealed record MessageView(string When, bool IsCertain, PlayerView? Player, TranscriptView? Transcript)
{
    /// <summary>Null when the station has no name.</summary>
    public string? Station { get; init; }

    /// <summary>For a doubtful message, the name that was probably read.</summary>
    public string? HeardAs { get; init; }

    /// <summary>For a name in a list, what its heading was heard as.</summary>
    public string? Heading { get; init; }

    /// <summary>What the box says of a list whose heading it cannot tell.</summary>
    public string? ListWarning { get; init; }
}

/// <param name="EarlierUrl">Null at the start of a recording.</param>
public sealed record PlayerView(string AudioUrl, string? EarlierUrl, string LaterUrl);

public sealed record ListenView(string When, string? Station, PlayerView Player);

/// <param name="Name">The words that matched. When none did it is null, and the whole text is in <paramref name="Before"/>.</param>
public sealed record TranscriptView(string Before, string? Name, string After);
