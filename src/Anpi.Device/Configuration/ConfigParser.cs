using System.Text.RegularExpressions;

namespace Anpi.Device;

/// <summary>The syntax of the config. It takes one line after another, and applies each to its settings.</summary>
internal sealed partial class ConfigParser
{
    private readonly Dictionary<string, int> _lineOfKey = [];
    private string _section = "";
    private bool _isSectionRefused;

    public Settings Settings { get; private set; } = new();

    /// <summary>The last line that set one of the keys.</summary>
    public int LastLineOf(IEnumerable<string> keys) => keys.Max(key => _lineOfKey.GetValueOrDefault(key));

    /// <exception cref="FormatException">The line is wrong, and has not changed the settings.</exception>
    public void Parse(int line, string text)
    {
        string plain = ConfigValues.Plain(text);
        bool isBlankOrComment = plain is "" or ['#' or ';', ..];
        if (isBlankOrComment)
        {
            return;
        }

        Match header = SectionLine().Match(plain);
        if (header.Success)
        {
            BeginSection(header.Groups[1].Value);
            return;
        }

        if (_isSectionRefused)
        {
            return;
        }

        if (text.Split(['=', '＝'], 2) is not [string name, string rest])
        {
            string found = MayBeSecret(plain) ? "..." : text.Trim();
            throw new FormatException($"expected 'key = value' or '[section]', but found '{found}'");
        }

        Assign(line, name.Trim(), rest);
    }

    private static string ValueIn(string rest, string key)
    {
        string uncommented = ConfigKeys.IsVerbatim(key) ? rest : TrailingComment().Replace(rest, "");
        string value = uncommented.Trim();
        if (value is ['"' or '“', .. var quoted, '"' or '”'] && !quoted.Contains('"'))
        {
            return quoted;
        }

        return value;
    }

    [GeneratedRegex(@"^\[\s*(\S*|radio\s+[0-9]+)\s*\]\s*([#;].*)?$")]
    private static partial Regex SectionLine();

    [GeneratedRegex(@"^radio[\s_-]*([0-9]{1,9})$")]
    private static partial Regex NumberedStation();

    [GeneratedRegex(@"\s[#;＃；].*")]
    private static partial Regex TrailingComment();

    private void BeginSection(string name)
    {
        _section = name;
        _isSectionRefused = false;
        Match station = NumberedStation().Match(name);
        if (!station.Success)
        {
            return;
        }

        int number = int.Parse(station.Groups[1].Value, null);
        if (number is < 1 or > StationSettings.Most)
        {
            _isSectionRefused = true;
            throw new FormatException(
                $"a box records at most three stations, [radio], [radio2] and [radio3]; [{name}] is ignored"
            );
        }

        _section = StationSettings.SectionOf(number);
    }

    /// <summary>Two sections hold the secrets, and the key's line may have strayed from its own.</summary>
    private bool MayBeSecret(string plain) =>
        _section is "web" or "share" || plain.Contains("key", StringComparison.Ordinal);

    private void Assign(int line, string name, string rest)
    {
        string plainName = ConfigValues.Plain(name);
        string key = $"{_section}.{plainName}";
        if (!ConfigKeys.Exists(key))
        {
            string? home = ConfigKeys.SectionOf(plainName);
            string hint = home is null ? "" : $"; it belongs under [{home}]";
            // In "key: abc=", most of the secret stands where the name should.
            bool mayHoldKey =
                home is null && (_section == "share" || plainName.Contains("key", StringComparison.Ordinal));
            throw new FormatException($"there is no key '{(mayHoldKey ? "..." : name)}' in [{_section}]{hint}");
        }

        string value = ValueIn(rest, key);
        if (value.Length == 0)
        {
            return;
        }

        if (_lineOfKey.TryGetValue(key, out int firstLine))
        {
            throw new FormatException($"'{name}' is already set on line {firstLine}, which is used");
        }

        _lineOfKey[key] = line;
        try
        {
            Settings = ConfigKeys.Apply(Settings, key, ConfigValues.Decoded(value));
        }
        catch (FormatException error)
        {
            string found = ConfigKeys.IsSecret(key) ? "" : $", not '{value}'";
            throw new FormatException($"{name} must be {error.Message}{found}; the default is used", error);
        }
    }
}
