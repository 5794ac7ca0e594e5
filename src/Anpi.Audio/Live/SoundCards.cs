using System.Text.RegularExpressions;

namespace Anpi.Audio;

/// <param name="Id">ALSA's short name. Twins get theirs in the order they appear, so it is only good until the next plug.</param>
/// <param name="UsbPort">Such as 1-1.2; null when it is not on USB.</param>
public sealed record SoundCard(string Id, string Name, string? UsbPort, bool Captures, bool Plays)
{
    public string Pcm => $"plughw:CARD={Id},DEV=0";

    public override string ToString() => UsbPort is null ? $"{Name} ({Id})" : $"{Name} (usb:{UsbPort})";
}

public static partial class SoundCards
{
    /// <summary>In the order of their ports, which unlike card numbers survives a reboot.</summary>
    /// <param name="root">Where <c>sys</c> and <c>proc</c> are.</param>
    public static SoundCard[] List(string root = "/")
    {
        try
        {
            return
            [
                .. CardLine()
                    .Matches(File.ReadAllText(Path.Combine(root, "proc/asound/cards")))
                    .Select(line =>
                    {
                        string card = Path.Combine(root, "sys/class/sound/card" + line.Groups["number"].Value);
                        bool Has(char direction) =>
                            Directory.Exists(
                                Path.Combine(root, $"sys/class/sound/pcmC{line.Groups["number"].Value}D0{direction}")
                            );
                        Match port = UsbInterface().Match(new DirectoryInfo(card).LinkTarget ?? "");
                        return new SoundCard(
                            line.Groups["id"].Value,
                            line.Groups["name"].Value.Trim(),
                            port.Success ? port.Groups[1].Value : null,
                            Has('c'),
                            Has('p')
                        );
                    })
                    .OrderBy(card => card.UsbPort ?? card.Id, StringComparer.Ordinal),
            ];
        }
        catch (IOException)
        {
            return [];
        }
    }

    [GeneratedRegex(@"^ ?(?<number>\d+) \[(?<id>\S+) *\]: .*? - (?<name>.*)$", RegexOptions.Multiline)]
    private static partial Regex CardLine();

    [GeneratedRegex(@"/(\d+-[\d.]+):\d+\.\d+/sound/")]
    private static partial Regex UsbInterface();
}
