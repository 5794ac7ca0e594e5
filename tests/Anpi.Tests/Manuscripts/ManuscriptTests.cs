using System.IO.Compression;
using System.Text;
using Anpi.Archive;
using Anpi.Files;
using Anpi.Manuscripts;

namespace Anpi.Tests;

public sealed class ManuscriptTests : IDisposable
{
    private const string List = "氏名,ふりがな,住所\n平野　真紀子,ひらの　まきこ,港町\n岡部　明,おかべ　あきら,緑町\n";

    private readonly Scratch _scratch = new();

    private ManuscriptShelf Shelf => new(_scratch.Data.Manuscripts);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("a.csv", List)]
    [InlineData(
        "a.csv",
        "安否不明者氏名\n（３月１日現在）,,\n\nNo.,住所（大字まで）,フリガナ,氏　名,年齢\n1,港町,ﾋﾗﾉ ﾏｷｺ,平野 真紀子,70\n,,,,\nNo.,住所,フリガナ,氏名,年齢\n2,緑町,ｵｶﾍﾞ ｱｷﾗ,岡部 明 さん,8\n,,,※順不同,\n"
    )]
    [InlineData(
        "a.csv",
        "名;姓;メイ;セイ;届出人氏名\n真紀子;平野;マキコ;ヒラノ;森田 一\n\"明\";\"岡部\";アキラ;オカベ;\n"
    )]
    [InlineData("a.csv", "名字,ふりがな,名前,ふりがな\n平野,ひらの,真紀子,まきこ\n岡部,おかべ,明,あきら\n")]
    [InlineData("a.csv", "氏名,,ふりがな,\n姓,名,姓,名\n平野,真紀子,ひらの,まきこ\n岡部,明,おかべ,あきら\n")]
    [InlineData("a.txt", "Name\tKana\n平野 真紀子\tひらの まきこ\n岡部 明\tおかべ あきら\n")]
    [InlineData(
        "a.csv",
        "氏名（ふりがな）,備考\n平野 真紀子（ひらの まきこ）,\"一行目\n二行目\"\n岡部 明（おかべ あきら）,\n"
    )]
    [InlineData("a.csv", "1,平野 真紀子,ひらの まきこ\n2,岡部 明,おかべ あきら\n")]
    [InlineData("a.csv", "氏名,ふりがな\n平野 真紀子,\n岡部 明,\n")]
    [InlineData("a.csv", "氏名,ふりがな\n<b>平野</b> ✅,ひらの まきこ\n,おかべ あきら\n")]
    [InlineData("a.txt", "不明の方\n1. 平野 真紀子\n・岡部明\n")]
    [InlineData("a.txt", "港町の平野真紀子さんと、岡部 明（おかべ あきら）さんを探しています。")]
    public void A_list_gives_the_same_people_however_it_is_laid_out(string name, string text) =>
        Assert.Equal(
            ["オカベアキラ", "ヒラノマキコ"],
            ManuscriptFile
                .Read(_scratch.Text(name, text))
                .People.Select(person => person.Readings[0].Replace(" ", ""))
                .Order()
        );

    [Theory]
    [InlineData(932, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1201, true)]
    public void Every_encoding_gives_the_same_list(int codePage, bool marked)
    {
        File.WriteAllBytes(
            _scratch.Path("a.csv"),
            TextFile.Strict(codePage).GetBytes((marked ? "\uFEFF" : "") + List.Replace("\n", "\r\n"))
        );
        Assert.Equal(
            "平野 真紀子=ヒラノ マキコ 岡部 明=オカベ アキラ 港町 緑町",
            Contents(ManuscriptFile.Read(_scratch.Path("a.csv")))
        );
    }

    [Fact]
    public void A_workbook_gives_its_cells_without_the_phonetic_guides_that_excel_hides_in_them()
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"",
            Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string[] cells = List.Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries);
        using (ZipArchive zip = ZipFile.Open(_scratch.Path("a.xlsx"), ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets><sheet name=\"名簿\" sheetId=\"1\" r:id=\"rId1\"/></sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + $"<Relationship Id=\"rId1\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet1.xml\"/><Relationship Id=\"rId2\" Type=\"{Relations}/sharedStrings\" Target=\"sharedStrings.xml\"/></Relationships>"
            );
            Add(
                "xl/sharedStrings.xml",
                $"<sst {Main}>{string.Concat(cells.Select(cell => $"<si><t>{cell}</t><rPh sb=\"0\" eb=\"1\"><t>ルビ</t></rPh></si>"))}</sst>"
            );
            Add(
                "xl/worksheets/sheet1.xml",
                $"<worksheet {Main}><sheetData>"
                    + string.Concat(
                        Enumerable
                            .Range(0, 3)
                            .Select(row =>
                                $"<row r=\"{2 * row + 3}\">{string.Concat("BCD".Select((column, n) => $"<c r=\"{column}{2 * row + 3}\" t=\"s\"><v>{3 * row + n}</v></c>"))}</row>"
                            )
                    )
                    + "</sheetData></worksheet>"
            );
        }

        Assert.Equal(
            "平野 真紀子=ヒラノ マキコ 岡部 明=オカベ アキラ 港町 緑町",
            Contents(ManuscriptFile.Read(_scratch.Path("a.xlsx")))
        );
    }

    [Theory]
    [InlineData(
        "a.csv",
        "差出人氏名,宛先氏名\n平野 真紀子,岡部 明\n",
        "more than one column could hold the name (差出人氏名, 宛先氏名)"
    )]
    [InlineData("a.csv", "平野 真紀子,岡部 明\n", "several could")]
    [InlineData("a.csv", "品目,数\n毛布,20\n", "none looks as if it does")]
    [InlineData("a.csv", "氏名,住所\n", "holds no name")]
    [InlineData("a.csv", "氏名,住所\n\"平野 真紀子,港町\n", "line 2 has a quotation mark")]
    [InlineData("a.txt", "", "holds no name")]
    [InlineData("a.pdf", "%PDF-1.7", "this PDF is damaged")]
    [InlineData("a.xlsx", "PK\u0003\u0004 cut short", "not a workbook")]
    public void A_file_that_is_ambiguous_or_no_list_is_refused_with_the_cause(string name, string text, string cause) =>
        Assert.Matches(
            $"{name}: .*{System.Text.RegularExpressions.Regex.Escape(cause)}",
            Assert.Throws<BadInputException>(() => ManuscriptFile.Read(_scratch.Text(name, text))).Message
        );

    [Fact]
    public void A_reissue_replaces_its_predecessor_and_another_towns_list_does_not()
    {
        string[] Add(string name, string text) =>
            [.. Shelf.Add(ManuscriptFile.Read(_scratch.Text(name, text))).Replaced.Select(old => old.Name)];

        Assert.Empty(Add("名簿0311.csv", List));
        Assert.Empty(Add("名簿0312.csv", "氏名\n西村 健二\n"));
        Assert.Equal(["名簿0311.csv"], Add("名簿0313（第2報）.csv", List + "森田　香,もりた　かおり,本町\n"));
        Assert.Equal(["名簿0312.csv"], Add("名簿0312.csv", "氏名\n石川 進\n"));
        Assert.Empty(Add("写し.csv", "氏名\n石川 進\n"));
        Assert.Equal([3, 1], Shelf.All().Select(manuscript => manuscript.People.Length));
    }

    [Fact]
    public void The_folder_is_followed_and_a_replaced_file_left_in_it_does_not_come_back_at_a_restart()
    {
        string folder = Directory.CreateDirectory(_scratch.Path("inbox")).FullName;
        IReadOnlyCollection<string> Start()
        {
            var watched = new ManuscriptFolder(_scratch.Data.Manuscripts, folder, _ => { });
            watched.Check();
            return watched.Check();
        }

        _scratch.Text("inbox/list1.csv", List);
        _scratch.Text("inbox/~$list1.xlsx", "lock");
        Assert.Empty(Start());
        _scratch.Text("inbox/list2.csv", List + "森田　香,もりた　かおり,本町\n");
        Assert.Empty(Start().Concat(Start()));
        Assert.Equal("list2.csv", Assert.Single(Shelf.All()).Name);

        _scratch.Text("inbox/list2.csv", "品目,数\n毛布,20\n");
        Assert.Contains("list2.csv: no header", Assert.Single(Start()));
        Assert.Equal(3, Assert.Single(Shelf.All()).People.Length);

        File.Delete(_scratch.Path("inbox/list2.csv"));
        Assert.Empty(Start());
        Assert.Empty(Shelf.All());
    }

    [Fact]
    public void A_newer_manuscript_is_refused_untouched()
    {
        Directory.CreateDirectory(_scratch.Data.Manuscripts);
        string path = _scratch.Text("data/manuscripts/000001.json", "{\"format\": 99}");

        Assert.Throws<NewerFormatException>(() => Shelf.Add(ManuscriptFile.Read(_scratch.Text("a.csv", List))));
        Assert.Equal([path], Directory.GetFiles(_scratch.Data.Manuscripts));
    }

    private static string Contents(Manuscript manuscript) =>
        string.Join(
            ' ',
            manuscript
                .People.Select(person => $"{person.Written}={string.Join('/', person.Readings)}")
                .Concat(manuscript.Lines)
        );
}
