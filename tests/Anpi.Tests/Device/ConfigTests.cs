using System.Text.RegularExpressions;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Tests;

public sealed partial class ConfigTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(65001)]
    [InlineData(932)]
    [InlineData(1200)]
    public void What_notepad_and_a_japanese_keyboard_write_is_read(int codePage)
    {
        File.WriteAllText(
            _scratch.Path("a.conf"),
            "＃ 設定\r\n［Radio］\r\nname = \"能登FM\" ; 局\r\nFM_MHz　＝　８２．５MHz\r\ncommand = a #1; b\r\n[sound]\r\nvolume=１０\r\nspeaker = ＵＳＢ：１－１．３\r\n",
            TextFile.Strict(codePage)
        );
        Settings settings = ConfigFile.Read(_scratch.Path("a.conf"));

        Assert.Empty(settings.Problems);
        Assert.Equal(
            ("能登FM", 82.5, "a #1; b", 10, "usb:1-1.3"),
            (settings.Radio.Name, settings.FmMegahertz, settings.Radio.Command, settings.Volume, settings.Speaker)
        );
    }

    [Theory]
    [InlineData("[sound]\nvolume = 11", "line 2: volume must be a whole number from 1 to 10, not '11'")]
    [InlineData("[sound]\nvolume = 9\nvolume = 3", "line 3: 'volume' is already set on line 2")]
    [InlineData("[radio]\nvolume = 3", "line 2: there is no key 'volume' in [radio]; it belongs under [sound]")]
    [InlineData("[radio]\ndevice = hw:1,0", "line 2: device must be auto")]
    [InlineData("[gpio]\nbutton = 27", "line 2: pin 27 has two jobs")]
    [InlineData("[web]\npin = 1234", "line 2: pin must be 6 to 20 digits; the default")]
    [InlineData("[web]\nwifi_name = 安否", "needs both wifi_name and wifi_passphrase")]
    [InlineData("volume 3", "line 1: expected 'key = value'")]
    public void A_wrong_line_is_named_its_default_is_used_and_the_rest_still_counts(string text, string problem)
    {
        Settings settings = ConfigFile.Read(_scratch.Text("a.conf", text + "\n[storage]\nmax_mb = 500"));

        Assert.Contains(problem, Assert.Single(settings.Problems));
        Assert.Equal(new Settings { MaxMegabytes = 500 }, settings with { Problems = [] });
    }

    [Fact]
    public void Stray_bytes_cost_only_the_value_that_they_are_in()
    {
        File.WriteAllBytes(
            _scratch.Path("a.conf"),
            [.. "# "u8, 0x81, .. "\n[radio]\nname = "u8, 0x81, .. "\n[sound]\nvolume = 3"u8]
        );
        Settings settings = ConfigFile.Read(_scratch.Path("a.conf"));

        Assert.Contains("line 3: name must be saved as UTF-8", Assert.Single(settings.Problems));
        Assert.Equal(3, settings.Volume);
    }

    [Fact]
    public void The_shipped_config_names_every_key_with_its_real_default()
    {
        string text = File.ReadAllText(Shipped.Path("anpi.conf"));
        Settings all = ConfigFile.Read(_scratch.Text("a.conf", CommentedKey().Replace(text, "$1 =")));

        Assert.Equal(
            ConfigKeys.All.Select(key => key.Split('.')[1]).Distinct().Order(),
            CommentedKey().Matches(text).Select(match => match.Groups[1].Value).Distinct().Order()
        );
        Assert.Empty(all.Problems);
        Assert.Equal(
            new Settings(),
            all with
            {
                Radio = all.Radio with { Command = null },
                Radio2 = null,
                Radio3 = null,
                FmMegahertz = null,
                VolumeUpPin = null,
                VolumeDownPin = null,
                BatteryAddress = null,
                ManuscriptFolder = null,
                WebUrl = null,
                Problems = [],
            }
        );
    }

    [Fact]
    public void The_unit_is_valid_and_confined()
    {
        string unit = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "systemd/anpi.service"));
        string path = _scratch.Text(
            "anpi.service",
            unit.Replace("/usr/bin/anpi", "/bin/true", StringComparison.Ordinal)
        );

        Assert.Equal((0, "", ""), Tool.Run("systemd-analyze", ["verify", "--recursive-errors=no", path]));
        Assert.Equal(0, Tool.Run("systemd-analyze", ["security", "--offline=true", "--threshold=30", path]).Status);
    }

    [GeneratedRegex(@"^#(\w+) =", RegexOptions.Multiline)]
    private static partial Regex CommentedKey();
}
