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

    /// <summary>Null when the name was typed in kana.</summary>
    public required string[]? GuessedReadings { get; init; }

    public required MessageView[] Messages { get; init; }

    /// <summary>The playlist has more messages than are shown.</summary>
    public required bool HasMore { get; init; }
}

/// <param name="AudioUrl">Null when the archive has no sound for the message.</param>
public sealed record MessageView(string When, bool IsCertain, string? AudioUrl, TranscriptView Transcript);

/// <param name="Name">The words that matched. When none did it is null, and the whole text is in <paramref name="Before"/>.</param>
public sealed record TranscriptView(string Before, string? Name, string After);
