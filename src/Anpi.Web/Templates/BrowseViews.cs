namespace Anpi.Web.Templates;

public sealed record LinkView(string Url, string Text);

/// <param name="Told">The days that have a date, or are known to be so long ago.</param>
public sealed record DaysView(DayView[] Told, DayView[] Undated, bool HasBacklog);

public sealed record DayView(LinkView Link, string Stations);

public sealed record StationsView(string Day, StationLinkView[] Stations);

public sealed record StationLinkView(string Url, CoverageView Coverage);

/// <summary>A page of a station's day.</summary>
public sealed record ProgrammeView
{
    public required string Day { get; init; }

    public required CoverageView Coverage { get; init; }

    public required LinkView[] Hours { get; init; }

    public required bool OnlyLists { get; init; }

    /// <summary>The same day with only its lists, or with everything again.</summary>
    public required string OtherFilterUrl { get; init; }

    public required ItemView[] Items { get; init; }

    /// <summary>Null at the day's end.</summary>
    public required string? NextUrl { get; init; }

    /// <summary>Null when the day has no other station.</summary>
    public required string? StationsUrl { get; init; }

    public required bool HasBacklog { get; init; }
}

/// <summary>A list, a message or other talk.</summary>
public sealed record ItemView
{
    public required string Title { get; init; }

    public required string When { get; init; }

    public required bool IsList { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>Of a message, or of a list's heading.</summary>
    public required string? Transcript { get; init; }

    /// <summary>One for each part.</summary>
    public required string[] AudioUrls { get; init; }

    /// <summary>What lies before its first part and after its last.</summary>
    public required PlayerView Reach { get; init; }
}
