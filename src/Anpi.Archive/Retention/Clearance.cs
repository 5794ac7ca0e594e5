namespace Anpi.Archive;

/// <summary>What one pass of retention did.</summary>
/// <param name="Trimmed">The recordings that lost sound.</param>
/// <param name="HasRoom">Whether the card's reserve is free now.</param>
/// <param name="Obstacles">The error of each file or folder that was passed over.</param>
public sealed record Clearance(HashSet<long> Trimmed, bool HasRoom, IReadOnlyList<string> Obstacles);
