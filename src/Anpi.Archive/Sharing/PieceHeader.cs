using System.Text.Json.Serialization;

namespace Anpi.Archive;

/// <summary>A chunk of a recording, as every box knows it.</summary>
internal readonly record struct PiecePlace(string Identity, long Chunk)
{
    /// <summary>Its file within a key's folder.</summary>
    public string Name => $"{Identity}/{Chunk:D6}.anpi";
}

/// <summary>How far into a chunk the messages that travel with it reach.</summary>
/// <param name="Models">From <see cref="Indexer.ModelsOf"/>.</param>
/// <param name="Splitter">The splitter's state there, if the sender stopped there.</param>
internal sealed record Hearing(string Models, long Ms, string? Splitter);

/// <summary>The signed part of a piece. It says what the piece holds, and has the hash of the rest.</summary>
/// <param name="LastChunk">Null for radio, which may go on.</param>
internal sealed record PieceHeader(
    int Format,
    Origin Origin,
    Home Home,
    long? LastChunk,
    int SoundBytes,
    long SoundMs,
    Hearing Heard
)
{
    /// <summary>The length of the sound and the messages together.</summary>
    public int BodyBytes { get; init; }

    public byte[] BodySha256 { get; init; } = [];

    /// <summary>Only radio is sent before its chunk is finished.</summary>
    [JsonIgnore]
    public bool MayGrow => Origin.Kind == RecordingKind.Relayed;

    [JsonIgnore]
    public bool IsSensible =>
        Origin.Kind is RecordingKind.File or RecordingKind.Whole or RecordingKind.Relayed
        && SoundBytes > 0
        && SoundBytes <= BodyBytes
        && SoundMs is > 0 and <= Recording.ChunkMs
        && Heard.Ms >= 0
        && Heard.Ms <= SoundMs;
}

/// <summary>One chunk of sound, with the messages that begin in it.</summary>
/// <param name="Messages">Null when they cannot be used, and the sound must be recognised again.</param>
internal sealed record Piece(PiecePlace Place, PieceHeader Header, byte[] Sound, CarriedMessage[]? Messages)
{
    public long StartMs => Place.Chunk * Recording.ChunkMs;

    public long EndMs => StartMs + Header.SoundMs;

    /// <summary>The stretch in which its messages begin.</summary>
    public TimeRange Heard => new(StartMs, StartMs + Header.Heard.Ms);
}
