using System.Globalization;
using System.Text.RegularExpressions;

namespace Anpi.Audio;

/// <summary>What ffmpeg says while it decodes, with each line's level in front of it.</summary>
internal sealed partial class FfmpegLog
{
    private bool _metDamage;
    private bool _isLengthLoose;

    public bool HasNoTrack { get; private set; }

    /// <summary>
    /// Whether less sound than declared means a loss. Some decoders skip damage in silence, but a length that was
    /// guessed from the bit rate, or is that of a picture, proves nothing by itself.
    /// </summary>
    public bool IsShortfallLoss => _metDamage || !_isLengthLoose;

    /// <summary>The length that the container claims; 0 when it claims none.</summary>
    public double DeclaredSeconds { get; private set; }

    public void Add(string line)
    {
        HasNoTrack |= line.Contains("matches no streams", StringComparison.Ordinal);
        _metDamage |= Complaint().IsMatch(line);
        _isLengthLoose |= LooseLength().IsMatch(line);
        Match duration = Duration().Match(line);
        if (duration.Success)
        {
            double Number(int group) => double.Parse(duration.Groups[group].Value, CultureInfo.InvariantCulture);
            DeclaredSeconds = 3600 * Number(1) + 60 * Number(2) + Number(3);
        }
    }

    [GeneratedRegex(@"\[(error|fatal)\]|\[warning\].*corrupt")]
    private static partial Regex Complaint();

    [GeneratedRegex(@"Estimating duration|Stream #.*: Video:(?!.*attached pic)")]
    private static partial Regex LooseLength();

    [GeneratedRegex(@"^\[info\]\s+Duration: ([0-9]+):([0-9]+):([0-9]+\.[0-9]+)")]
    private static partial Regex Duration();
}
