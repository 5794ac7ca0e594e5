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

    /// <summary>One for each station that is on the card.</summary>
    public required TimelineView[] Timelines { get; init; }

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

    /// <param name="Omissions">In English, each part of the file that could not be read.</param>
    public sealed record SoundStored(string Name, string Length, bool IsNew, string[] Omissions) : UploadView;

    public sealed record SoundUnreadable(string Reason) : UploadView;
}

/// <param name="Behind">How far recognition is behind the radio; null while it keeps up.</param>
public sealed record ServiceView(bool IsRunning, FaultView[] Faults, LevelView[] Levels, string? Behind);

/// <param name="Id">Its meter's, in the page.</param>
/// <param name="Station">Null for the only one.</param>
public sealed record LevelView(string Id, string? Station, double Db);

/// <param name="Said">What the box says of the fault.</param>
/// <param name="Detail">In English.</param>
/// <param name="Station">The number of the station that has it, when there are several.</param>
public sealed record FaultView(Device.Fault Fault, string Said, string Remedy, string Detail, int? Station = null);

/// <param name="Stretches">Oldest first.</param>
/// <param name="Seconds">The length of the whole bar.</param>
/// <param name="Station">Null when it is the only one.</param>
public sealed record TimelineView(StretchView[] Stretches, double Seconds, string? Station);

/// <param name="GapBefore">Null for the oldest stretch.</param>
/// <param name="StartSeconds">Where it begins on the bar.</param>
public sealed record StretchView(string Description, string? GapBefore, double StartSeconds, double Seconds);

public sealed record CardView(string MegabytesUsed, string DaysInAll, string DaysLeft);

public sealed record ManuscriptView(long Id, string Name, int People, OmissionsView Omissions);

/// <param name="Rows">The first of the rows that were not understood.</param>
public sealed record OmissionsView(int Count, string[] Rows, string[] PassedOver, bool IsOpen);
