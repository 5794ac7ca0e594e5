using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Anpi.Device;

/// <summary>
/// Reads each kind of value in the config. A wrong one throws a <see cref="FormatException"/> whose message completes
/// the sentence "volume must be …".
/// </summary>
internal static partial class ConfigValues
{
    /// <summary>The text in lower case and half width, without the space around it.</summary>
    public static string Plain(string text) => HalfWidth(text).Trim().ToLowerInvariant();

    /// <summary>Refuses a value with bytes that could not be decoded.</summary>
    public static string Decoded(string value)
    {
        Require(!value.Contains('\uFFFD'), "saved as UTF-8, UTF-16 or Shift_JIS");
        return value;
    }

    public static int Whole(string value, int least, int most)
    {
        bool isNumber = int.TryParse(Plain(value), out int number);
        Require(isNumber && number >= least && number <= most, $"a whole number from {least} to {most}");
        return number;
    }

    public static double Number(string value, string unit, double least, double most)
    {
        string digits = Without(unit, value).Replace('。', '.');
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        Require(isNumber && number >= least && number <= most, $"a number from {least} to {most}");
        return number;
    }

    public static string FolderPath(string value)
    {
        Require(!File.Exists(value), "a folder, not a file");
        return value;
    }

    public static int ArchiveMegabytes(string value)
    {
        int megabytes = Whole(value, 0, 10_000_000);
        Require(megabytes is 0 or >= 10, "0, or at least 10");
        return megabytes;
    }

    public static string StationName(string value)
    {
        Require(value.Length <= 100, "at most 100 characters");
        return value;
    }

    public static Side? SideOrAuto(string value) =>
        Plain(value) switch
        {
            "left" or "l" or "左" => Side.Left,
            "right" or "r" or "右" => Side.Right,
            Settings.Auto => null,
            _ => throw new FormatException("left, right or auto"),
        };

    public static string NameOrAuto(string value) => Plain(value) == Settings.Auto ? Settings.Auto : HalfWidth(value);

    public static string Card(string value)
    {
        string plain = Plain(value);
        Require(
            !CardNumber().IsMatch(plain),
            "auto, a card's name, or a port such as usb:1-1.2 (card numbers change between boots)"
        );
        if (plain.StartsWith("usb:", StringComparison.Ordinal))
        {
            return plain.Replace('ー', '-').Replace('−', '-');
        }

        return NameOrAuto(value);
    }

    public static int GpioPin(string value) => Whole(Without("gpio", value), 0, 53);

    public static bool IsHigh(string value)
    {
        string level = Plain(value);
        Require(level is "low" or "high", "low or high");
        return level == "high";
    }

    public static int? BusOrAuto(string value) => Plain(value) == Settings.Auto ? null : Whole(value, 0, 99);

    public static int MeterAddress(string value)
    {
        bool isNumber = int.TryParse(Without("0x", value), NumberStyles.HexNumber, null, out int address);
        Require(isNumber && address is >= 0x40 and <= 0x4F, "an address from 0x40 to 0x4F");
        return address;
    }

    public static string Url(string value)
    {
        string url = Plain(value);
        Require(ConfigFile.IsUrl(url), "an address such as http://127.0.0.1:8080");
        return url;
    }

    public static string StaffPin(string value)
    {
        string pin = Plain(value);
        Require(pin.Length is >= 6 and <= 20 && pin.All(char.IsAsciiDigit), "6 to 20 digits");
        return pin;
    }

    public static string Ssid(string value)
    {
        Require(Encoding.UTF8.GetByteCount(value) <= 32, "at most 32 letters, or 10 Japanese ones");
        return value;
    }

    public static string Passphrase(string value)
    {
        string phrase = HalfWidth(value);
        bool isPrintableAscii = phrase.All(letter => letter is >= ' ' and <= '~');
        Require(phrase.Length is >= 8 and <= 63 && isPrintableAscii, "8 to 63 Latin letters, digits or signs");
        return phrase;
    }

    /// <summary>Full-width and half-width letters make the same key, since two technicians may type it either way.</summary>
    public static string SharePassphrase(string value)
    {
        string phrase = HalfWidth(value);
        Require(phrase.Length is >= 8 and <= 1000, "8 to 1,000 characters");
        return phrase;
    }

    /// <summary>Normalising throws at U+FFFE, which is a byte order mark read the wrong way round.</summary>
    private static string HalfWidth(string text) =>
        text.Replace("\uFFFE", "", StringComparison.Ordinal).Normalize(NormalizationForm.FormKC);

    private static string Without(string affix, string value) =>
        Plain(value).Replace(affix, "", StringComparison.Ordinal);

    private static void Require(bool holds, string expected)
    {
        if (!holds)
        {
            throw new FormatException(expected);
        }
    }

    [GeneratedRegex(@"^(alsa:)?((plug)?hw:(card=)?)?\d+(,.*)?$")]
    private static partial Regex CardNumber();
}
