namespace Anpi.Web.Templates;

// View records are public because the classes that RazorSlices generates for the templates are.

/// <param name="HasPin">False when the config sets no PIN.</param>
/// <param name="Problem">Why the last attempt failed.</param>
public sealed record PinFormView(bool HasPin, string? Problem);

public sealed record StaffView
{
    /// <summary>Null unless a file has just been sent.</summary>
    public required UploadView? Upload { get; init; }

    public required ServiceView Service { get; init; }

    public required string Recorded { get; init; }

    public required string Backlog { get; init; }

    public required TimelineView Timeline { get; init; }

    public required CardView Card { get; init; }

    /// <summary>Null when the clock has not been set.</summary>
    public required string? Time { get; init; }

    public required ManuscriptView[] Manuscripts { get; init; }

    public required int Watches { get; init; }

    public required int MaxWatches { get; init; }
}

public abstract record UploadView
{
    public sealed record Stored(string Name, int People, string[] Replaced) : UploadView;

    /// <param name="Shown">The first people, with their readings.</param>
    /// <param name="Better">The name of a manuscript that reads better, and so keeps this one out.</param>
    public sealed record Preview(
        string Name,
        string Hash,
        int People,
        int Lines,
        string[] Shown,
        OmissionsView Omissions,
        string[] Replaced,
        string? Better
    ) : UploadView;

    /// <summary>The file that was shown is no longer held.</summary>
    public sealed record Expired : UploadView;

    public sealed record Unreadable(string Reason) : UploadView;
}

public sealed record ServiceView(bool IsRunning, FaultView[] Faults, double LevelDb);

/// <param name="Said">What the box says of the fault.</param>
/// <param name="Detail">In English.</param>
public sealed record FaultView(Device.Fault Fault, string Said, string Remedy, string Detail);

/// <param name="Stretches">Oldest first.</param>
/// <param name="Seconds">The length of the whole bar.</param>
public sealed record TimelineView(StretchView[] Stretches, double Seconds);

/// <param name="GapBefore">Null for the oldest stretch.</param>
/// <param name="StartSeconds">Where it begins on the bar.</param>
public sealed record StretchView(string Description, string? GapBefore, double StartSeconds, double Seconds);

public sealed record CardView(string MegabytesUsed, string DaysInAll, string DaysLeft);

public sealed record ManuscriptView(long Id, string Name, int People, OmissionsView Omissions);

/// <param name="Rows">The first of the rows that were not understood.</param>
public sealed record OmissionsView(int Count, string[] Rows, string[] PassedOver, bool IsOpen);
