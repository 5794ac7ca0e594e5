using Anpi.Device;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class ApplianceTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Press_and_ask_and_the_speaker_plays_the_right_message_while_recording_goes_on()
    {
        using Box box = Recorded();
        Assert.Equal(0, box.Flashes());
        box.Pass(3 * 3_600_000);
        box.Date = box.Date.AddYears(-30);
        box.Button(down: true);
        Assert.InRange(box.Flashes(), 23, 25);

        box.Radio.Give(Sample.Message(0), Sample.Silence(8));
        box.Say(Sample.Question(), quietSeconds: 2.5);
        Tool.WaitFor(() => box.Microphone.IsEmpty && _scratch.Messages.Length == 6);
        Assert.Equal(State.Listening, box.Appliance.State);
        box.Button(down: false);
        box.Hears("offer-watch");

        Assert.Equal("found messages-1 found-end about hours-3 ago (message) offer-watch", string.Join(' ', box.Said));
        float[] played = box.Speaker.Take();
        Assert.Equal([false, false, false, true, false], Sample.Names.Select(name => Sample.Says(played, name)));
        Assert.True(Sample.Says(played, "しばさきのりこ") && Sample.Says(played, "おしえてください"));
    }

    [Fact]
    public void Each_verdict_has_its_own_words_and_no_question_is_stored()
    {
        using Box box = Recorded();
        Assert.Equal("about minutes-1 none none-advice offer-watch", box.Ask("question-absent"));
        box.Rest();
        Assert.Equal("maybe just-now (message) maybe just-now (message) offer-watch", box.Ask("question-surname"));
        box.Rest();

        Assert.Equal(
            "found messages-2 found-end just-now (message) next just-now (message) offer-watch",
            box.Ask("question-twice")
        );
        float[] played = box.Speaker.Take();
        Assert.True(Sample.Says(played[..(played.Length / 2)], "こやなぎかずや"), "the newer message comes first");
        box.Rest();
        Assert.False(Directory.Exists(_scratch.Data.Watches));
    }

    [Fact]
    public void A_request_in_a_sentence_is_answered_and_one_with_no_name_gets_a_prompt_and_again_repeats()
    {
        using Box box = Recorded();
        box.Tap();
        box.Say(Sample.Question("request-no-name"));
        box.Hears("no-name");
        box.Say(Sample.Question("request"));
        box.Hears("offer-watch");
        Assert.True(Sample.Says(box.Speaker.Take(), Sample.Names[3]));
        box.Rest();

        box.Tap();
        box.Say(Sample.Question("again"));
        box.Hears("chime-done");
        Assert.Equal("found messages-1 found-end just-now (message) chime-done", string.Join(' ', box.Said));
        box.Tap();
        box.Say(Sample.Question("next"));
        box.Hears("no-more");
    }

    [Fact]
    public void A_listed_name_is_played_with_its_own_heading_and_the_button_reaches_before_and_after_it()
    {
        using var box = new Box(
            _scratch,
            broadcast: [.. Sample.Noise(1, 0.006f), .. Sample.Question("list"), .. Sample.Silence(8)]
        );
        box.Hears("started");
        Tool.WaitFor(() => _scratch.Messages.Length == 12);
        bool[] Says(params string[] phrases)
        {
            float[] played = box.Speaker.Take();
            return [.. phrases.Select(phrase => Sample.Says(played, phrase))];
        }

        void Order(string order)
        {
            box.Rest();
            box.Tap();
            box.Say(Sample.Question(order));
            box.Hears("chime-done");
            Assert.Equal([order, "(message)", "chime-done"], box.Said);
        }

        Assert.StartsWith("found messages-1 ", box.Ask("question-listed"));
        Assert.Equal(
            [true, true, false, false],
            Says("ひなんしているかた", "ののむらかずこ", "おおにしれいこ", "れんらくがとれていない")
        );
        Order("earlier");
        Assert.Equal([true, false], Says("おおにしれいこ", "れんらくがとれていない"));
        Order("later");
        Assert.Equal([false, true], Says("おおにしれいこ", "れんらくがとれていない"));
    }

    [Fact]
    public void A_nickname_given_at_the_button_asks_for_the_watched_name()
    {
        using Box box = Recorded();
        box.Ask("request");
        box.Tap();
        box.Hears("offer-nickname");
        box.Tap();
        box.Say(Sample.Question("nickname"));
        box.Hears("nickname-saved");
        box.Tap();
        box.Say(Sample.Question("request-nickname"));
        box.Hears("chime-done");

        Assert.StartsWith("by-watch (message) found messages-1 ", string.Join(' ', box.Said));
        Assert.True(Sample.Says(box.Speaker.Take(), "しばさきのりこ"));
    }

    [Fact]
    public void A_list_copied_into_the_folder_is_taken_in_while_the_box_runs_and_a_bad_one_is_spoken_of()
    {
        using var box = new Box(_scratch);
        box.Hears("started");
        _scratch.Text("data/inbox/名簿.csv", "氏名,ふりがな\n平野 真紀子,ひらの まきこ\n");
        Tool.WaitFor(() => new LatestText(_scratch.Data).ListedNames.Count == 1);
        _scratch.Text("data/inbox/物資.csv", "品目,数\n毛布,20\n");
        box.Hears("fault-bad-manuscript");
    }

    [Fact]
    public void The_first_start_talks_a_technician_through_every_part_and_the_next_one_does_not()
    {
        using (var first = new Box(_scratch, new Settings { Commission = true }))
        {
            first.Hears("setup-speaker");
            first.Tap();
            first.Say([], quietSeconds: 7);
            first.Hears("setup-silence");
            first.Tap();
            first.Say(Sample.Question());
            first.Hears("setup-quiet");
            Assert.True(Sample.Says(first.Speaker.Take(), Sample.Names[3]));

            first.Radio.Slow = true;
            first.Radio.Give(Sample.Tone(60, 440, level: 0.2f));
            Tool.WaitFor(() =>
            {
                first.Pass(first.Appliance.Speaker.IsQuiet ? 100 : 0);
                return first.Said.Contains("started");
            });
            Assert.Contains("setup-done", first.Said);
            Tool.WaitFor(() => File.Exists(_scratch.Data.Commissioned));
        }

        using var box = new Box(_scratch, new Settings { Commission = true });
        box.Hears("started");
        _scratch.Text("data/stick-done.notice", "");
        box.Hears("stick-done");
        Assert.DoesNotContain("setup-speaker", box.Said);
    }

    [Fact]
    public void With_nobody_there_for_the_test_the_box_goes_to_work()
    {
        using var box = new Box(_scratch, new Settings { Commission = true });
        box.Hears("setup-speaker");
        box.Pass(Commissioning.GiveUpMs);
        box.Hears("started");
        Assert.False(File.Exists(_scratch.Data.Commissioned));
    }

    [Fact]
    public void A_press_stops_the_message_at_once()
    {
        using Box box = Recorded();
        box.Tap();
        box.Speaker.Slow = true;
        box.Say(Sample.Question("question-twice"));
        box.Hears("(message)");
        box.Speaker.Take();
        box.Button(down: true);
        Tool.WaitFor(() => box.Appliance.Speaker.IsQuiet);

        Assert.InRange(box.Speaker.Take().Length, 0, Sample.Message(4).Length / 2);
        box.Button(down: false);
        box.Hears("next");
    }

    [Fact]
    public void A_watched_name_is_announced_once_survives_a_restart_and_can_be_cleared_with_the_button()
    {
        using (var before = new Box(_scratch))
        {
            before.Hears("started");
            before.Ask("question");
            before.Tap();
            before.Hears("watching");
        }

        // No more sound follows than the ten seconds within which the news must come.
        float[] message = [.. Sample.Noise(1, 0.006f), .. Sample.Message(3), .. Sample.Silence(7)];
        using (var before = new Box(_scratch, broadcast: message))
        {
            before.Radio.Slow = true;
            before.Hears("news");
            Assert.Equal(3, before.Flashes());
        }

        // The repeat begins at the same sample, so that Opus costs it the same phones and it is surely the same.
        using var box = new Box(_scratch, broadcast: [.. message, .. Sample.Message(0), .. Sample.Silence(8)]);
        box.Hears("news");
        box.Speaker.Take();
        box.Tap();
        box.Hears("chime-done");
        Assert.Contains("news-found", box.Said);
        Assert.True(Sample.Says(box.Speaker.Take(), Sample.Names[3]));

        Tool.WaitFor(() => _scratch.Messages.Length == 3);
        Assert.Equal(0, box.Flashes());
        Assert.True(Assert.Single(new WatchList(_scratch.Data).All()[0].News).Played);

        box.Button(down: true);
        box.Pass(Dialogue.OfferClearMs);
        box.Say([], quietSeconds: Listener.MaxSeconds);
        box.Hears("offer-clear");
        box.Button(down: false);
        box.Button(down: true);
        box.Pass(Dialogue.ClearHoldMs);
        box.Hears("cleared");
        Assert.Empty(Directory.GetFiles(_scratch.Data.Watches));
    }

    [Theory]
    [InlineData("silence")]
    [InlineData("clipping")]
    [InlineData("too-short")]
    public void A_question_that_was_not_heard_is_told_why_and_asked_again(string reason)
    {
        using var box = new Box(_scratch);
        box.Hears("started");
        box.Tap();
        if (reason == "too-short")
        {
            box.Say([], quietSeconds: 0);
            box.Tap();
        }
        else
        {
            box.Say(
                reason == "clipping"
                    ? Array.ConvertAll(Sample.Question(), sample => 40 * sample)
                    : Sample.Noise(5, 0.001f)
            );
        }

        box.Hears("chime-listen");
        Assert.Equal([reason, "chime-listen"], box.Said);
    }

    [Fact]
    public void An_unplugged_radio_is_a_fault_that_leaves_the_search_working_and_it_is_picked_up_again()
    {
        using Box box = Recorded();
        box.Plug(box.Radio, plugged: false);
        box.Hears("fault-no-radio");
        Assert.Equal(8, box.Flashes());
        Assert.StartsWith("found ", box.Ask("question"));

        box.Plug(box.Radio, plugged: true);
        box.Radio.Give(Sample.Message(0), Sample.Silence(8));
        Tool.WaitFor(() => _scratch.Messages.Length == 6);
        Assert.Equal((0, 1), (box.Flashes(), box.Appliance.Report.Gaps));
    }

    [Fact]
    public void Silence_a_missing_microphone_a_stuck_button_and_a_wrong_config_are_each_spoken()
    {
        using var box = new Box(_scratch, ConfigFile.Read(_scratch.Text("a.conf", "[sound]\nvolume = loud")));
        box.Hears("fault-bad-config");
        box.Radio.Slow = true;
        box.Radio.Give(Sample.Silence(120));
        box.Hears("fault-no-signal");
        box.Plug(box.Microphone, plugged: false);
        box.Hears("fault-no-microphone");
        box.Button(down: true);
        box.Pass(Controls.StuckMs);
        box.Hears("fault-stuck-button");

        box.Plug(box.Speaker, plugged: false);
        Tool.WaitFor(() => box.Appliance.Report.Faults.ContainsKey("no-speaker"));
        Assert.Contains(box.Log, line => line.Contains("a.conf, line 2", StringComparison.Ordinal));
    }

    [Fact]
    public void A_card_that_cannot_be_written_is_spoken_and_recording_starts_once_it_can()
    {
        Directory.CreateDirectory(_scratch.DataPath);
        _scratch.Text("data/recordings", "in the way");
        using var box = new Box(_scratch);
        box.Hears("fault-card-failing");
        Assert.DoesNotContain("started", box.Said);

        File.Delete(_scratch.Path("data/recordings"));
        box.SkipRetryWait(Recorder.RetryMs);
        box.Hears("started");
        Assert.True(box.Appliance.DurableSeconds > 0);
    }

    [Fact]
    public void A_recording_that_cannot_be_read_is_a_fault_and_does_not_hold_up_the_others()
    {
        _scratch.Store(Sample.BroadcastPath);
        string chunk = _scratch.Store(Sample.QuestionPath()).ChunkPath(0);
        File.Delete(chunk);
        File.CreateSymbolicLink(chunk, chunk);

        using var box = new Box(_scratch);
        box.Hears("fault-card-failing");
        Tool.WaitFor(() => _scratch.Messages.Length == 5);
        Assert.StartsWith("found ", box.Ask("question"));
    }

    [Fact]
    public void A_ruined_database_is_set_aside_and_rebuilt_by_the_service_and_so_is_a_sound_one_on_request()
    {
        Recorded().Dispose();
        string[] before = _scratch.Contents;
        _scratch.Disconnect();
        using (FileStream file = File.OpenWrite(_scratch.Data.Database))
        {
            file.Position = 2048;
            file.Write(new byte[8192]);
        }

        using var box = new Box(_scratch);
        bool IsWhole()
        {
            _scratch.Disconnect();
            return _scratch.Contents.SequenceEqual(before);
        }

        Tool.WaitFor(() => File.Exists(_scratch.Data.Database + ".damaged") && IsWhole());
        Assert.StartsWith("found ", box.Ask("question"));

        Assert.Contains("running service is rebuilding", Tool.Anpi("rebuild", "--data", _scratch.DataPath).Output);
        Tool.WaitFor(() => !File.Exists(_scratch.Data.RebuildRequest) && IsWhole());
        Assert.Equal(2, box.Log.Count(line => line.StartsWith("rebuilding", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_command_line_works_beside_the_service_but_a_second_service_and_a_wipe_are_refused()
    {
        using var box = new Box(_scratch);
        box.Hears("started");
        Assert.Equal(0, Tool.Anpi("watch", "add", "--data", _scratch.DataPath, Sample.Names[0]).Status);
        Assert.Equal(0, Tool.Anpi("ingest", "--data", _scratch.DataPath, Sample.BroadcastPath).Status);
        box.Hears("news");

        Assert.Contains("Service    running", Tool.Anpi("status", "--data", _scratch.DataPath).Output);
        (int status, _, string refusal) = Tool.Anpi("run", "--data", _scratch.DataPath);
        Assert.Equal(1, status);
        Assert.Contains("already running", refusal, StringComparison.Ordinal);
        Assert.Equal(1, Tool.Anpi("wipe", "--yes", "--data", _scratch.DataPath).Status);
        Assert.Equal(5, _scratch.Messages.Length);
    }

    /// <summary>
    /// Opus costs a few phones, and which ones depends on where the broadcast begins. So it begins at the same sample
    /// every time.
    /// </summary>
    private Box Recorded()
    {
        var box = new Box(_scratch, broadcast: [.. Sample.Noise(1, 0.006f), .. Sample.Broadcast, .. Sample.Silence(8)]);
        box.Hears("started");
        Tool.WaitFor(() => _scratch.Messages.Length == 5);
        return box;
    }
}
