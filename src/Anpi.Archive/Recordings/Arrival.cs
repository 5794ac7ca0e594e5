using System.Text.Json;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>The box that first sent a recording, and the recording's number there.</summary>
internal sealed record Home(string Box, long Number);

/// <summary>A stretch of sound that came from a stick.</summary>
/// <param name="Turn">Counts this box's deliveries, of all recordings.</param>
internal sealed record Delivery(long Turn, TimeRange Range);

/// <summary>Lies beside the chunks of a recording that came from another box. The chunks are that box's, byte for byte.</summary>
/// <param name="Identity">What every box knows the recording by.</param>
/// <param name="LastChunk">Null for radio, which may go on.</param>
internal sealed record Arrival(int Format, string Identity, Home Home, long? LastChunk, Delivery[] Deliveries)
{
    /// <summary>Null for the box's own recording, and when the file is damaged.</summary>
    public static Arrival? Of(Recording recording)
    {
        if (!recording.HasArrived)
        {
            return null;
        }

        try
        {
            byte[] json = File.ReadAllBytes(recording.ArrivalPath);
            Arrival? arrival = JsonSerializer.Deserialize(json, SharingJson.Default.Arrival);
            NewerFormatException.ThrowIfNewer(recording.ArrivalPath, arrival?.Format ?? 0, DataFolder.Format);
            return arrival;
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            return null;
        }
    }

    /// <summary>Whether it is a file of which only some chunks have come.</summary>
    public static bool IsPartial(Recording recording) => Of(recording)?.LastChunk >= recording.Chunks().Length;

    public void Save(Recording recording) =>
        Folder.ReplaceFile(
            recording.ArrivalPath,
            JsonSerializer.SerializeToUtf8Bytes(this, SharingJson.Default.Arrival)
        );
}
