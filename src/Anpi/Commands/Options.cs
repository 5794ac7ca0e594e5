using System.CommandLine;
using Anpi.Device;
using Anpi.Files;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>The options that several commands share.</summary>
internal static class Options
{
    public static readonly Option<string> Data = new("--data")
    {
        Description = "The archive's folder; created when missing",
        HelpName = "DIR",
        Required = true,
        Recursive = true,
    };
    public static readonly Option<bool> Json = new("--json") { Description = "Print JSON, one line for each result" };
    public static readonly Option<string> Text = new("--text")
    {
        Description = "A name in kana, kanji or romaji, alone or in a request",
        HelpName = "NAME",
    };
    public static readonly Option<string> Audio = new("--audio")
    {
        Description = $"A sound file of a spoken name or request, at most {Question.MaxSeconds} seconds",
        HelpName = "FILE",
    };
    public static readonly Option<string> Speaker = new("--speaker")
    {
        Description = "Write the sound to this WAV file instead of playing it",
        HelpName = "OUT.wav",
    };
    public static readonly Option<string> Config = new("--config")
    {
        Description = "The config; by default /boot/firmware/anpi.conf or /etc/anpi/anpi.conf",
        HelpName = "FILE",
    };
    public static readonly Option<string> OtherData = new("--data")
    {
        Description = "The archive's folder, instead of the config's",
        HelpName = "DIR",
    };

    public static Settings SettingsIn(ParseResult arguments)
    {
        Settings settings = ConfigFile.Read(arguments.GetValue(Config) ?? ConfigFile.DefaultPath);
        return settings with { Data = arguments.GetValue(OtherData) ?? settings.Data };
    }

    /// <summary>The path is checked here so that a bad one fails before the work is done, not after it.</summary>
    public static string? SpeakerIn(ParseResult arguments)
    {
        string? path = arguments.GetValue(Speaker);
        if (path is not null && !CanBeFile(path))
        {
            throw new BadInputException($"--speaker needs a file in a folder that exists, not '{path}'");
        }

        return path;
    }

    /// <summary>Null when neither --text nor --audio was given.</summary>
    public static Question? QuestionIn(ParseResult arguments, OpenArchive archive)
    {
        if (arguments.GetValue(Text) is { } name)
        {
            return archive.Read(name);
        }

        return arguments.GetValue(Audio) is { } path ? archive.Hear(path) : null;
    }

    public static void RequireOne(string choices, params object?[] values)
    {
        if (values.Count(value => value is not null) != 1)
        {
            throw new BadInputException($"give exactly one of {choices}");
        }
    }

    private static bool CanBeFile(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            return false;
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        return Directory.Exists(folder);
    }
}
