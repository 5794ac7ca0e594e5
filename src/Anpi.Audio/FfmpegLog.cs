using System.Globalization;
using System.Text.RegularExpressions;

namespace Anpi.Audio;

/// <summary>What ffmpeg says while it decodes, with each line's level in front of it.</summary>
internal sealed partial class FfmpegLog
{
    public bool HasNoTrack { get; private set; }

    public bool MetDamage { get; private set; }

    /// <summary>The length that the container claims; 0 when it claims none.</summary>
    public double DeclaredSeconds { get; private set; }

    public void Add(string line)
    {
        HasNoTrack |= line.Contains("matches no streams", StringComparison.Ordinal);
        MetDamage |= Complaint().IsMatch(line);
        Match duration = Duration().Match(line);
        if (duration.Success)
        {
            double Number(int group) => double.Parse(duration.Groups[group].Value, CultureInfo.InvariantCulture);
            DeclaredSeconds = 3600 * Number(1) + 60 * Number(2) + Number(3);
        }
    }

    [GeneratedRegex(@"\[(error|fatal)\]|\[warning\].*corrupt")]
    private static partial Regex Complaint();

    [GeneratedRegex(@"^\[info\]\s+Duration: ([0-9]+):([0-9]+):([0-9]+\.[0-9]+)")]
    private static partial Regex Duration();
}
