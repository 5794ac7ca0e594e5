using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>A stored piece of the programme, with what was heard in it: a message, a heading, an entry of a list, or other talk.</summary>
/// <param name="Slots">Frames count from the start of the source. An imported message's are spread evenly over it.</param>
public sealed record Message(
    long Id,
    long Recording,
    RecordingKind Kind,
    string Source,
    long StartMs,
    long EndMs,
    PhoneSlot[] Slots
)
{
    public Placing Placing { get; init; } = Placing.Unknown;

    /// <summary>Its <see cref="Recognition.NameMarks"/> as they are stored. An import has none, nor has a message of format 1.</summary>
    public byte[]? NameMarks { get; init; }

    /// <inheritdoc cref="Origin.Station"/>
    public string? Station { get; init; }

    public TimeRange Range => new(StartMs, EndMs);

    public bool HasAudio => Kind != RecordingKind.Import;

    public IEnumerable<float[]> Sound(DataFolder data) => Archive.Recording.Of(data, Recording).Read(StartMs, EndMs);
}
