namespace Anpi.Archive;

/// <summary>The latest stretch of a live recording in which no message, heading or list was read. It ends as far as has been heard.</summary>
public sealed record Lull(long Recording, TimeRange Range);
