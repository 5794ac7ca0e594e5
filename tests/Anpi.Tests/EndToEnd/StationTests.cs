using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Demo;
using Anpi.Device;
using Anpi.Search;
using Anpi.Web;
using Anpi.Web.Templates;

namespace Anpi.Tests;

/// <summary>The service with several stations, as a config file gives them.</summary>
public sealed class StationTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly ConcurrentQueue<string> _log = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void One_station_fails_by_name_and_recovers_while_the_other_goes_on_recording()
    {
        string town = Tuner("town", Sample.Message(3));
        string prefecture = Tuner("prefecture", Sample.Message(0));
        File.Delete(_scratch.Path("prefecture.on"));
        Settings settings = Configure(
            $"[radio]\nname = 町FM\ncommand = {town}\n[radio 2]\nname = 県\ncommand = {prefecture}"
        );
        var watches = new WatchList(_scratch.Data);
        watches.Add(Sample.Names[0], voice: null, Bookmark.Now(_scratch.Data, _scratch.Database), known: []);
        using FileBox box = Start(settings);

        Tool.WaitFor(() => Said(box).Contains("chime-fault station-2 fault-no-radio call-staff"));
        WaitForMessages(1);
        Assert.Equal("町FM", StationThatRead(Sample.Names[3]));
        Assert.Null(box.Appliance.Stall);
        Tool.WaitFor(() => ServiceReport.Read(_scratch.Data)!.Faults.ContainsKey("no-radio"));
        JsonNode service = JsonNode.Parse(Status("--json"))!["service"]!;
        Assert.StartsWith("radio 2 (県): the radio command stopped", (string?)service["faults"]!["no-radio"]);
        Assert.Null(service["stations"]![0]!["faults"]!["no-radio"]);
        Assert.NotNull(service["stations"]![1]!["faults"]!["no-radio"]);
        Finding[] findings = [.. new Doctor(settings).Examine()];
        Assert.Equal(Grade.Problem, findings.Single(finding => finding.Check == "radio2").Grade);
        FaultView fault = Assert.Single(Japanese.FaultsOf(box.Appliance.Report), view => view.Fault == Fault.NoRadio);
        Assert.StartsWith("2番のラジオ（県）：", fault.Said);

        _scratch.Text("prefecture.on", "");
        Tool.WaitFor(() => _log.Contains("fault-no-radio: radio 2 (県): over"));
        Tool.WaitFor(() => Said(box).Contains("chime-news"));
        Assert.Equal("県", StationThatRead(Sample.Names[0]));

        File.Delete(_scratch.Path("prefecture.on"));
        Tool.WaitFor(() => Progress.Of(_scratch.Database, 2)!.Complete);
        Assert.Equal([0, 1], box.Appliance.Report.Stations!.Select(station => station.Gaps));
        Assert.Equal(1, box.Appliance.Stations.All[0].Recorder.OpenId);
    }

    [Fact]
    public void A_station_that_hangs_is_a_fault_and_starves_the_watchdog_only_when_no_other_records()
    {
        var time = new SkippingTime();
        Settings settings = Configure("[radio2]\ncommand = unused");
        var healthy = new HangingCard();
        var hung = new HangingCard { Hangs = true };
        Connector<ISoundInput> RadioOf(StationSettings station) => Always(station.Number == 1 ? healthy : hung);
        using var box = new FileBox(settings, RadioOf, _log.Enqueue, time);
        Tool.WaitFor(() => box.Appliance.DurableSeconds > 0);

        time.Skip(Supervisor.StarvedAfter);
        Tool.WaitFor(() => _log.Contains("fault-no-radio: radio 2: none of its sound is reaching the card"));
        Assert.Null(box.Appliance.Stall);

        healthy.Hangs = true;
        Tool.WaitFor(() =>
        {
            time.Skip(TimeSpan.FromSeconds(1));
            return box.Appliance.Stall == "no sound is reaching the card";
        });
    }

    [Fact]
    public void The_two_sides_of_one_stereo_command_are_two_stations()
    {
        string command = Tuner("stereo", Sample.Message(3), Sample.Message(0));
        using FileBox box = Start(
            Configure($"[radio]\ncommand = {command}\nchannel = left\n[radio2]\nchannel = right")
        );

        WaitForMessages(2);

        Assert.Equal(("ラジオ1", "ラジオ2"), (StationThatRead(Sample.Names[3]), StationThatRead(Sample.Names[0])));
        Assert.Equal(["radio", "radio2"], _scratch.Messages.Select(message => message.Source).Order());
        Assert.Single(File.ReadAllLines(_scratch.Path("stereo.starts")));
    }

    [Fact]
    public void A_mono_input_that_was_given_two_stations_is_the_second_ones_fault()
    {
        float[] tone = Sample.Tone(11, 440, level: 0.1f);
        string command = Tuner("mono", tone, tone);
        using FileBox box = Start(
            Configure($"[radio]\ncommand = {command}\nchannel = left\n[radio2]\nchannel = right")
        );

        Tool.WaitFor(() => box.Appliance.Faults.Alarms.Length > 0);

        Assert.Equal([new Alarm(Fault.BadSignal, Station: 2)], box.Appliance.Faults.Alarms);
        Assert.Contains("not stereo", box.Appliance.Faults.Current[0].Detail);
    }

    [Fact]
    public void Recognition_that_falls_behind_says_so_loses_no_sound_and_takes_up_the_newest_first()
    {
        float[] longer =
        [
            .. Sample.Silence(20),
            .. Sample.Message(2),
            .. Sample.Silence(90),
            .. Sample.Message(3),
            .. Sample.Silence(10),
        ];
        float[] shorter = [.. Sample.Message(1), .. Sample.Silence(10)];
        using var time = new StarvingTime();
        using var isOver = new ManualResetEventSlim();
        IEnumerable<float[]> Radio(float[] sound)
        {
            yield return sound[..Sound.Rate];
            time.WaitUntilStarved();
            foreach (float[] block in sound[Sound.Rate..].Chunk(Sound.Rate))
            {
                yield return block;
            }

            isOver.Wait(TimeSpan.FromMinutes(3));
        }

        Settings settings = Configure("[radio2]\ncommand = unused");
        using var box = new FileBox(
            settings,
            station => Always(new FileRadio(Radio(station.Number == 1 ? longer : shorter))),
            _log.Enqueue,
            time
        );
        box.Appliance.Stations.All[0].SkipsAheadAfter = TimeSpan.FromMinutes(1);
        Tool.WaitFor(() => Progress.All(_scratch.Database).Count == 2);
        time.Starve();

        Tool.WaitFor(() => box.Appliance.DurableSeconds > (longer.Length + shorter.Length) / Sound.Rate - 2);
        Tool.WaitFor(() => ServiceReport.Read(_scratch.Data)!.BehindSeconds > 0);
        Assert.Matches(@"Behind +recognition is 1\d\d s behind", Status());
        Assert.Contains(new Doctor(settings).Examine(), finding =>
            finding.Detail.StartsWith("recognition is 1", StringComparison.Ordinal)
        );
        box.Ask(Sample.Question());
        Tool.WaitFor(() => Said(box).Contains("none-backlog"));

        time.Relent();
        WaitForMessages(3);
        isOver.Set();
        Tool.WaitFor(() => box.Appliance.HasCaughtUp);

        long IdOf(int name) => _scratch.Search(Sample.Names[name]).Hits[0].Message.Id;
        long[] lengthsMs = [.. Recording.All(_scratch.Data).Select(recording => recording.Extent().EndMs).Order()];
        Assert.Equal(shorter.Length / Sound.SamplesPerMs, lengthsMs[0], tolerance: 1.0);
        Assert.Equal(longer.Length / Sound.SamplesPerMs, lengthsMs[1], tolerance: 1.0);
        Assert.Equal((0, 0), (box.Appliance.Report.BehindSeconds, box.Appliance.Report.DroppedSeconds));
        Assert.Equal(["ラジオ2", "ラジオ1", "ラジオ1"], Sample.Names[1..4].Select(StationThatRead));
        Assert.True(IdOf(1) < IdOf(2), "the other station waited for the backlog");
        Assert.True(IdOf(3) < IdOf(2), "the newest message waited for the backlog");
    }

    private static Connector<ISoundInput> Always(ISoundInput input) => new(() => "there", _ => input);

    private static string Said(FileBox box) =>
        string.Join(' ', box.Played.OfType<Speech.Prompt>().Select(prompt => prompt.Name));

    private Settings Configure(string config)
    {
        Settings settings = ConfigFile.Read(_scratch.Text("anpi.conf", config));
        Assert.Empty(settings.Problems);
        return settings with { Data = _scratch.Data.Root };
    }

    private FileBox Start(Settings settings) =>
        new(settings, BoxEdges.From(settings, _log.Enqueue).Radio, _log.Enqueue, time: null);

    private string Status(params string[] options) =>
        Tool.Anpi(["status", "--data", _scratch.DataPath, .. options]).Output;

    private void WaitForMessages(int count)
    {
        var messages = new Messages(_scratch.Database);
        for (int next = 1; next <= count; next++)
        {
            Tool.WaitFor(() => messages.Count() >= next, $"message {next} is stored");
        }
    }

    private string? StationThatRead(string name) =>
        _scratch.Search(name) is { Verdict: Verdict.Found } answer ? answer.Hits[0].Message.Station : null;

    /// <summary>A command that sends its sound at once, and then silence in real time. It fails without its file NAME.on.</summary>
    private string Tuner(string name, params float[][] channels)
    {
        int frames = channels.Max(channel => channel.Length) + 8 * Sound.Rate;
        short[] samples = new short[frames * channels.Length];
        for (int n = 0; n < samples.Length; n++)
        {
            samples[n] = Sound.ToInt16(channels[n % channels.Length].ElementAtOrDefault(n / channels.Length));
        }

        File.WriteAllBytes(_scratch.Path($"{name}.raw"), MemoryMarshal.AsBytes(samples.AsSpan()));
        _scratch.Text($"{name}.on", "");
        string script = $"""
            test -e "$0.on" || exit
            echo >>"$0.starts"
            cat "$0.raw"
            while test -e "$0.on"; do head -c {6400 * channels.Length} /dev/zero; sleep 0.2; done
            """;
        return $"sh {_scratch.Text(name, script)}";
    }

    /// <summary>It gives silence, and once it hangs answers every read with no sound at all.</summary>
    private sealed class HangingCard : ISoundInput
    {
        public bool Hangs { get; set; }

        public RawBlock? Read()
        {
            Thread.Sleep(20);
            return new RawBlock(Sample.Silence(Hangs ? 0 : 0.2), Sound.Rate, Channels: 1);
        }

        public void Dispose() { }
    }

    /// <summary>Gives recognition no processor at all, by holding its thread when it next looks at the time.</summary>
    private sealed class StarvingTime : TimeProvider, IDisposable
    {
        // These only keep a failure from hanging.
        private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

        private readonly ManualResetEventSlim _mayRun = new(initialState: true);
        private readonly ManualResetEventSlim _isHeld = new();

        public void Starve() => _mayRun.Reset();

        public void WaitUntilStarved() => _isHeld.Wait(Patience);

        public void Relent() => _mayRun.Set();

        public override long GetTimestamp()
        {
            if (Thread.CurrentThread.Name == "archivist" && !_mayRun.IsSet)
            {
                _isHeld.Set();
                _mayRun.Wait(Patience);
            }

            return base.GetTimestamp();
        }

        public void Dispose()
        {
            _mayRun.Dispose();
            _isHeld.Dispose();
        }
    }
}
