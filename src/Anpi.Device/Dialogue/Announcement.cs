namespace Anpi.Device;

/// <summary>A message that waits for someone who watches a name.</summary>
internal sealed record Announcement(long Watch, Speech.Broadcast Broadcast, bool Certain);
