using System.Text.Json.Serialization;

namespace Anpi.Archive;

/// <summary>When a chunk of radio began. <paramref name="Utc"/> is only to be believed when <paramref name="Verified"/>.</summary>
public sealed record Moment(string Boot, long UptimeMs, DateTimeOffset Utc, bool Verified)
{
    [JsonIgnore]
    public DateTimeOffset InJapan => Utc.ToOffset(TimeSpan.FromHours(9));

    public Moment Plus(long ms) => this with { UptimeMs = UptimeMs + ms, Utc = Utc.AddMilliseconds(ms) };
}
