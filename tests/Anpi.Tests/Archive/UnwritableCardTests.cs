using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Search;
using Anpi.Web;

namespace Anpi.Tests;

/// <summary>Nothing is mounted. Writes are refused by modes, by a limit on files' size, or by a link in SQLite's way.</summary>
public sealed class UnwritableCardTests : IDisposable
{
    private const string Released = "くろさわみのる";
    private const string Found = "\"verdict\":\"found\"";

    private readonly Scratch _scratch = new();

    private string SharedMemory => _scratch.Data.Database + "-shm";

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_read_only_folder_of_any_format_is_searched(int format)
    {
        ReleasedFormatTests.Unpack(format, _scratch);
        File.Delete(_scratch.Path("data/format"));
        using IDisposable restriction = Unprivileged.Restrict(_scratch.DataPath, "a-w");

        (_, string output, string errors) = Unprivileged.Anpi(
            "search",
            "--data",
            _scratch.DataPath,
            "--text",
            Released,
            "--json"
        );

        Assert.Equal("", errors);
        Assert.Contains(Found, output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_folder_of_any_format_in_which_no_file_can_grow_is_searched(int format)
    {
        ReleasedFormatTests.Unpack(format, _scratch);
        // The runtime's protection of its code needs a file that grows.
        const string Limited = "trap '' XFSZ; ulimit -f 0; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$@\"";
        string[] search = [Tool.Product, "search", "--data", _scratch.DataPath, "--text", Released, "--json"];

        (_, string output, string errors) = Tool.Run("sh", ["-c", Limited, "sh", .. search]);

        Assert.Equal("", errors);
        Assert.Contains(Found, output, StringComparison.Ordinal);
    }

    [Fact]
    public void Messages_that_a_power_cut_left_in_the_log_are_found_and_the_log_is_left_alone()
    {
        _scratch.Import("news", "ひらのまきこさん");
        string copy = _scratch.Path("a copy? 100%");
        Tool.Run("cp", ["-r", _scratch.DataPath, copy]);
        string path = Path.Combine(copy, "anpi.db");
        File.Delete(path + "-shm");
        byte[] log = File.ReadAllBytes(path + "-wal");
        using IDisposable restriction = Unprivileged.Restrict(copy, "a-w");

        long count = Unprivileged.Run(() =>
        {
            using var database = Database.ToRead(path);
            return new Messages(database).Count();
        });

        Assert.Equal(1, count);
        Assert.Equal(log, File.ReadAllBytes(path + "-wal"));
    }

    [Fact]
    public void Sound_with_no_database_is_counted_as_backlog()
    {
        _scratch.Store(Sample.QuestionPath());
        using IDisposable restriction = Unprivileged.Restrict(_scratch.DataPath, "a-w");

        Coverage coverage = Unprivileged.Run(() =>
        {
            using var database = Database.ToRead(_scratch.Data.Database);
            return Coverage.Of(_scratch.Data, database);
        });

        Assert.Equal(0, coverage.SearchableSeconds);
        Assert.InRange(coverage.BacklogSeconds, 0.5, 10);
    }

    [Fact]
    public void The_button_is_answered()
    {
        _scratch.Ingest(Sample.Broadcast);
        Obstruct();

        using var box = new Box(_scratch);
        box.Hears("fault-card-failing");
        box.Rest();

        Assert.Contains("found", box.Ask("question").Split(' '));
    }

    [Fact]
    public async Task The_page_answers_and_sees_new_messages_once_the_card_takes_writes_again()
    {
        ReleasedFormatTests.Unpack(1, _scratch);
        Obstruct();
        var site = new Site(_scratch.Data, new Settings(), new LatestText(_scratch.Data), () => null);
        using var server = new WebServer(site, ["http://127.0.0.1:0"], _ => { });
        using var visitor = new HttpClient(new HttpClientHandler { UseProxy = false });
        Task<string> Ask(string name) => visitor.GetStringAsync($"{server.Urls.Single()}/api/search?q={name}");

        Assert.Contains(Found, await Ask(Released), StringComparison.Ordinal);
        Assert.DoesNotContain("later.wav", await Ask("ふじもりなつこ"), StringComparison.Ordinal);

        File.Delete(SharedMemory);
        _scratch.Import("later.wav", "ふじもりなつこさん");
        Assert.Contains("later.wav", await Ask("ふじもりなつこ"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, false, Fault.CardFull)]
    [InlineData(0, true, Fault.CardReadOnly)]
    [InlineData(1 << 30, true, Fault.CardReadOnly)]
    [InlineData(1 << 30, false, Fault.CardFailing)]
    public void A_database_that_cannot_be_opened_is_called_by_the_state_of_the_card(
        long free,
        bool readOnly,
        Fault fault
    )
    {
        ReleasedFormatTests.Unpack(2, _scratch);
        Obstruct();
        var faults = new Faults(_ => { });
        using var storage = new Storage(_scratch.Data, _ => { }) { CardOf = _ => new Card(2L << 30, free, readOnly) };
        using var caretaker = new Caretaker(storage, maxBytes: 0, new(_scratch.Data), faults);

        caretaker.Round(CancellationToken.None);

        Assert.Equal([fault], faults.Kinds);
    }

    [Theory]
    [InlineData(0, false, Fault.CardFull)]
    [InlineData(1 << 30, true, Fault.CardReadOnly)]
    public void A_service_that_cannot_leave_its_report_is_shown_with_the_card_s_fault(
        long free,
        bool readOnly,
        Fault fault
    )
    {
        using IDisposable? claim = _scratch.Data.TryClaim();

        ServiceReport report = ServiceReport.Read(_scratch.Data)!.On(new Card(2L << 30, free, readOnly));

        Assert.Equal(fault, Assert.Single(report.Known).Fault);
    }

    [Fact]
    public void Closing_a_reader_without_locks_leaves_a_writer_its_own()
    {
        _scratch.Import("news", "ひらのまきこさん");
        string log = _scratch.Data.Database + "-wal";

        new FrozenFile(_scratch.Data.Database).Dispose();

        // A process that finds no lock but its own removes the log as it ends.
        Assert.Equal(0, Tool.Anpi("status", "--data", _scratch.DataPath).Status);
        Assert.True(File.Exists(log));
    }

    /// <summary>SQLite follows no link to its shared memory, so it fails as it does when that file cannot be made.</summary>
    private void Obstruct()
    {
        _scratch.Disconnect();
        File.Delete(SharedMemory);
        File.CreateSymbolicLink(SharedMemory, "nowhere");
    }
}
