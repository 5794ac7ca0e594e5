namespace Anpi.Archive;

/// <summary>A message that another recogniser heard.</summary>
internal readonly record struct ImportedLine(string Source, long StartMs, long EndMs, byte[] Phones)
{
    public long DurationMs => EndMs - StartMs;
}
