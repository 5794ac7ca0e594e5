using Anpi.Files;
using Anpi.Manuscripts;

namespace Anpi.Tests;

public sealed class ListLayoutTests : IDisposable
{
    private const string Good = "氏名\n平野 真紀子\n岡部 明\n森田 香\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.csv", "ふりがな,年齢\n氏名,\nひらの まきこ,61\n平野 真紀子,\nおかべ はじめ,9\n岡部 明,\n")]
    [InlineData("a.csv", "氏名,よみ,氏名,よみ\n平野 真紀子,ひらの まきこ,岡部 明,おかべ はじめ\n")]
    [InlineData("a.csv", "氏名,平野 真紀子,岡部 明\nフリガナ,ヒラノ マキコ,オカベ ハジメ\n")]
    [InlineData("a.csv", "通報者氏名,氏名\n森田 香,◎平 野 真 紀 子 61歳\n森田 香,岡部 明(はじめ)\n")]
    [InlineData("a.txt", "名前：平野真紀子\n担当：森田 香\n名前：岡部 明\nよみがな：おかべ はじめ\n")]
    [InlineData("a.txt", "港町の平野真紀子さん(61)と岡部明さん(おかべ はじめ)は、体育館にいます。")]
    [InlineData("a.html", "<table><tr><th>名前<tr><td>平野真紀子<tr><td>岡部 <ruby>明<rt>はじめ</rt></ruby></table>")]
    public void People_and_their_furigana_are_found_wherever_they_stand(string name, string text) =>
        Assert.Equal(["オカベハジメ", "ヒラノマキコ"], Readings(Read(name, text)).Order());

    [Theory]
    [InlineData("氏名\n平野 真紀子\n〃 健二\n")]
    [InlineData("姓,名\n平野,真紀子\n,健二\n")]
    [InlineData("氏名\n平野真紀子・健二\n")]
    public void A_family_shares_its_surname(string text) =>
        Assert.Equal(["ヒラノマキコ", "ヒラノケンジ"], Readings(Read("a.csv", text)));

    [Theory]
    [InlineData(51932)]
    [InlineData(50220)]
    public void The_older_encodings_are_read(int codePage) =>
        Assert.Equal(3, ManuscriptFile.Read(TextFile.Strict(codePage).GetBytes(Good), "a.csv").People.Length);

    [Fact]
    public void Rows_and_columns_that_are_left_out_are_named()
    {
        Omissions omissions = Read(
            "a.csv",
            "氏名,届出人\n平野 真紀子,森田 香\n#REF!123,森田 香\n12345,森田 香\n"
        ).Omissions!;

        Assert.Contains(new SkippedRow(new Position("", 0, 4), "12345"), omissions.Rows);
        Assert.Equal(["届出人"], omissions.PassedOver);
    }

    [Fact]
    public void A_file_that_reads_badly_leaves_the_good_one_in_place()
    {
        var shelf = new ManuscriptShelf(_scratch.Data.Manuscripts);
        shelf.Add(Read("a.csv", Good));
        Manuscript bad = Read("a.csv", "氏名\n平野 真紀子\n?? ?\n?? ??\n");

        Assert.Contains("reads worse", Assert.Throws<BadInputException>(() => shelf.Add(bad)).Message);
        Assert.Equal(3, Assert.Single(shelf.All()).People.Length);
    }

    [Fact]
    public void A_reader_that_takes_too_long_is_stopped()
    {
        var reader = new IsolatedReader(TimeSpan.FromMilliseconds(1), heapMegabytes: 192);
        string path = _scratch.Text("a.csv", Good);

        var refusal = Assert.Throws<BadInputException>(() => reader.Read(path, "a.csv", CancellationToken.None));
        Assert.Contains("a.csv: reading it takes more than", refusal.Message);
    }

    [Fact]
    public void A_photograph_is_refused_with_a_way_out() =>
        Assert.Contains(
            "type the names",
            Assert.Throws<BadInputException>(() => ManuscriptFile.Read([0xFF, 0xD8, 0xFF, 0xE0], "a.jpg")).Message
        );

    private static IEnumerable<string> Readings(Manuscript manuscript) =>
        manuscript.People.Select(person => person.Readings[0].Replace(" ", ""));

    private Manuscript Read(string name, string text) => ManuscriptFile.Read(_scratch.Text(name, text));
}
