using System.Text;
using Anpi.Files;

namespace Anpi.Tests;

public class TextFileTests
{
    [Theory]
    [InlineData(65001, false, "\n")]
    [InlineData(65001, true, "\r\n")]
    [InlineData(932, false, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\r")]
    [InlineData(1201, true, "\n")]
    public void Rows_are_the_same_however_the_file_was_saved(int codePage, bool mark, string newLine)
    {
        using var scratch = new Scratch();
        Encoding encoding = TextFile.Strict(codePage);
        string text = "ID\tKind\tName\n\nq1\ttext\t \"髙橋 \"\"ソ\"\"\" \t\t\n# a note\nq2\ttext\tﾔﾏﾀﾞ".Replace(
            "\n",
            newLine,
            StringComparison.Ordinal
        );
        File.WriteAllBytes(scratch.Path("a.tsv"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        Assert.Equal(
            ["3 q1|text|髙橋 \"ソ\"", "5 q2|text|ﾔﾏﾀﾞ"],
            TabSeparated
                .Rows(scratch.Path("a.tsv"), "id", "kind")
                .Select(row => $"{row.Line} {string.Join('|', row.Fields)}")
        );
    }

    [Fact]
    public void Binary_files_endless_lines_and_folders_are_refused_by_name()
    {
        using var scratch = new Scratch();
        string Refusal(string path) => Assert.Throws<BadInputException>(() => TextFile.Lines(path).Count()).Message;

        Assert.Contains("broadcast.opus: not text", Refusal(Sample.BroadcastPath));
        Assert.Contains(
            "long.tsv, line 2: longer than",
            Refusal(scratch.Text("long.tsv", "a\n" + new string('x', TextFile.MaxLineLength + 1)))
        );
        Assert.Contains("is a folder", Refusal(scratch.Root));
    }
}
