namespace Anpi.Archive;

/// <summary>Enough of a message to tell whether its id still means the same message.</summary>
public readonly record struct Landmark(long Id, long Recording, long StartMs, long EndMs, long Phones);
