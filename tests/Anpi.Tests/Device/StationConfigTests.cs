using Anpi.Device;

namespace Anpi.Tests;

public sealed class StationConfigTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("[radio2]")]
    [InlineData("[Radio 2]")]
    [InlineData("[radio_2] ; 県")]
    [InlineData("［ｒａｄｉｏ　２］")]
    public void A_second_station_is_read_however_its_section_is_typed(string header)
    {
        Settings settings = Read($"[radio1]\nname = 町\n{header}\nname = 県\ncommand = a #1; b\n[radio3]\n#name = 市");

        Assert.Empty(settings.Problems);
        Assert.Equal([new(1) { Name = "町" }, new(2) { Name = "県", Command = "a #1; b" }], settings.Stations);
    }

    [Theory]
    [InlineData("")]
    [InlineData("device = usb:1-1.2")]
    [InlineData("command = tuner\ncommand_rate = 48000")]
    public void A_station_that_gives_only_its_side_shares_the_input_before_it(string source)
    {
        Settings settings = Read($"[radio]\nchannel = Ｌｅｆｔ\n{source}\n[radio2]\nchannel = 右");

        Assert.Empty(settings.Problems);
        Assert.Equal([Side.Left, Side.Right], Assert.Single(settings.RadioInputs).Select(station => station.Channel));
        Assert.Equal(settings.Radio.CommandRate, settings.Radio2!.CommandRate);
    }

    [Theory]
    [InlineData("[radio2]\nname = 県", "line 2: [radio2] has the same source as [radio]", "radio")]
    [InlineData("[radio2]\nchannel = right", "line 2: [radio2] has the same source as [radio]", "radio")]
    [InlineData("[radio2]\ncommand = a\n[radio3]\ncommand = a", "same source as [radio2]", "radio radio2")]
    [InlineData(
        "[radio]\nchannel = left\n[radio2]\nchannel = right\n[radio3]\nchannel = left",
        "line 6: [radio3] has the same source as [radio]",
        "radio radio2"
    )]
    [InlineData("[radio]\nname = FM\n[radio2]\nname = ｆｍ\ncommand = a", "same name as [radio]", "FM radio2")]
    [InlineData("[radio]\nname = ラジオ2\n[radio2]\ncommand = a", "same name as [radio2]", "radio radio2")]
    [InlineData("[radio4]\nname = 市\ncommand = a", "line 1: a box records at most three stations", "radio")]
    [InlineData("[radio]\nchannel = middle", "line 2: channel must be left, right or auto", "radio")]
    [InlineData("[radio]\nfm_mhz = 80\n[radio2]\nfm_mhz = 81", "line 4: fm_mhz must be left out", "radio")]
    public void A_wrong_station_is_named_and_the_others_are_still_recorded(string text, string problem, string names)
    {
        Settings settings = Read(text + "\n[sound]\nvolume = 3");

        Assert.Contains(problem, Assert.Single(settings.Problems));
        Assert.Equal(names, string.Join(' ', settings.Stations.Select(station => station.Name)));
        Assert.Equal(3, settings.Volume);
    }

    private Settings Read(string text) => ConfigFile.Read(_scratch.Text("a.conf", text));
}
