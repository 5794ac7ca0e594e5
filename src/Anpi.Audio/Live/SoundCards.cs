using System.Text.RegularExpressions;

namespace Anpi.Audio;

/// <param name="Id">ALSA's short name. Twins get theirs in the order they appear, so it is only good until the next plug.</param>
/// <param name="UsbPort">Such as 1-1.2; null when it is not on USB.</param>
public sealed record SoundCard(string Id, string Name, string? UsbPort, bool Captures, bool Plays, int Number)
{
    public string Pcm => $"plughw:CARD={Id},DEV=0";

    internal string Mixer => $"hw:CARD={Id}";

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
            string listing = File.ReadAllText(Path.Combine(root, "proc/asound/cards"));
            IEnumerable<SoundCard> cards = CardLine().Matches(listing).Select(line => Describe(line, root));
            return [.. cards.OrderBy(card => card.UsbPort ?? card.Id, StringComparer.Ordinal)];
        }
        catch (IOException)
        {
            return [];
        }
    }

    private static SoundCard Describe(Match line, string root)
    {
        string number = line.Groups["number"].Value;
        string devices = Path.Combine(root, "sys/class/sound");
        var card = new DirectoryInfo(Path.Combine(devices, $"card{number}"));
        Match port = UsbInterface().Match(card.LinkTarget ?? "");
        return new SoundCard(
            Id: line.Groups["id"].Value,
            Name: line.Groups["name"].Value.Trim(),
            UsbPort: port.Success ? port.Groups[1].Value : null,
            Captures: Directory.Exists(Path.Combine(devices, $"pcmC{number}D0c")),
            Plays: Directory.Exists(Path.Combine(devices, $"pcmC{number}D0p")),
            Number: int.Parse(number, null)
        );
    }

    [GeneratedRegex(@"^ ?(?<number>\d+) \[(?<id>\S+) *\]: .*? - (?<name>.*)$", RegexOptions.Multiline)]
    private static partial Regex CardLine();

    [GeneratedRegex(@"/(\d+-[\d.]+):\d+\.\d+/sound/")]
    private static partial Regex UsbInterface();
}
