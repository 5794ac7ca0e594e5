using Anpi.Archive;
using Anpi.Files;
using Anpi.Index;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class SegmentTests : IDisposable
{
    private const string Name = "ひらのまきこ";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Many_small_imports_merge_into_few_segments_that_still_hold_everything()
    {
        string[] names = [.. from a in "かさたなはまやら" from b in "きしちにひ" select $"{a}{b}ぐべろ{b}ぞ{a}"];
        foreach ((int n, string name) in names.Index())
        {
            _scratch.Import($"file{n}", name);
        }

        List<SegmentRow> rows = SegmentRow.All(_scratch.Database);
        Assert.InRange(rows.Count, 1, 8);
        Assert.Equal(names.Length, rows.Sum(row => row.Messages));
        Assert.Equal(rows.Count, SegmentFile.All(_scratch.Data).Length);
        Assert.All(names.Index(), entry =>
            Assert.Equal($"file{entry.Index}", _scratch.Search(entry.Item).Hits[0].Message.Source)
        );
    }

    [Theory]
    [InlineData("changed")]
    [InlineData("cut short")]
    [InlineData("deleted")]
    [InlineData("ruined")]
    public void A_damaged_index_still_gives_the_right_answer_and_is_built_again(string damage)
    {
        _scratch.Import("radio", "おかべあきらさんへ", Name + "さんへ");
        long before = SegmentRow.All(_scratch.Database)[0].Id;
        string path = SegmentFile.PathOf(_scratch.Data, before);
        byte[] bytes = File.ReadAllBytes(path);
        switch (damage)
        {
            case "changed":
                bytes[Page.Size + 20] ^= 1;
                File.WriteAllBytes(path, bytes);
                break;
            case "cut short":
                File.WriteAllBytes(path, bytes[..(Page.Size + 100)]);
                break;
            case "deleted":
                Directory.Delete(_scratch.Data.Index, recursive: true);
                break;
            default:
                File.WriteAllText(path, new string('x', 50_000));
                break;
        }

        Assert.Equal(
            (Verdict.Found, 10_000),
            _scratch.Search(Name) is var answer ? (answer.Verdict, answer.Hits[0].Message.StartMs) : default
        );
        _scratch.CatchUp();

        Assert.Equal(Verdict.Found, _scratch.Search(Name).Verdict);
        SegmentRow after = Assert.Single(SegmentRow.All(_scratch.Database));
        Assert.False(after.Damaged || after.Id == before);
    }

    [Fact]
    public void A_newer_index_is_refused_untouched()
    {
        _scratch.Import("radio", Name);
        string path = Assert.Single(SegmentFile.All(_scratch.Data));
        byte[] before = File.ReadAllBytes(path);
        before["anpi segment".Length]++;
        File.WriteAllBytes(path, before);

        Assert.Throws<NewerFormatException>(() => DataFolder.Open(_scratch.DataPath));
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    [Fact]
    public void A_kill_while_a_segment_is_written_loses_nothing_and_leaves_no_file_behind()
    {
        var random = new Random(1);
        string[] morae = [.. from consonant in "kstnhmr" from vowel in "aiueo" select $"{consonant} {vowel}"];
        string path = _scratch.Text(
            "large.tsv",
            string.Concat(
                Enumerable
                    .Range(0, 12_000)
                    .Select(n => $"radio\t{10 * n}\t{10 * n + 10}\t{string.Join(' ', random.GetItems(morae, 70))}\n")
            ) + "last\t0\t5\th i r a n o m a k i k o\n"
        );
        using (
            System.Diagnostics.Process import = Tool.Start(
                "dotnet",
                [Tool.Product, "import", "--data", _scratch.DataPath, path]
            )
        )
        {
            bool IsWriting() =>
                Array.Exists(SegmentFile.All(DataFolder.At(_scratch.DataPath)), file =>
                    new FileInfo(file).Length > 500_000
                );
            SpinWait.SpinUntil(() => import.HasExited || IsWriting());
            import.Kill();
            import.WaitForExit();
        }

        Assert.Equal("last", _scratch.Search(Name).Hits[0].Message.Source);
        _scratch.CatchUp();

        Assert.Equal("last", _scratch.Search(Name).Hits[0].Message.Source);
        Assert.Equal(12_001, Assert.Single(SegmentRow.All(_scratch.Database)).Messages);
        Assert.Single(SegmentFile.All(_scratch.Data));
    }
}
