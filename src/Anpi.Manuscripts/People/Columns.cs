using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>Which columns of a list hold the names, their readings and the addresses.</summary>
/// <param name="Name">One column for the whole name, or the surname's and the given name's. Likewise <paramref name="Reading"/>, which may be empty.</param>
internal sealed partial record Columns(int[] Name, int[] Reading, int[] Address)
{
    private enum Part
    {
        None,
        Whole,
        Surname,
        GivenName,
    }

    /// <returns>Null when the row is no header.</returns>
    /// <exception cref="BadInputException">It is one, but does not tell which column to take.</exception>
    public static Columns? In(string[] row)
    {
        (int At, string Label, bool IsReading, Part Part)[] all =
        [
            .. row.Select((cell, at) => Read(at, Noise().Replace(cell, "").ToLowerInvariant())),
        ];
        int[] Find(bool readings)
        {
            var columns = all.Where(column => column.IsReading == readings && column.Part != Part.None)
                .ToLookup(column => column.Part);
            // Beside a surname's column, 名前 is the given name.
            var given = columns[Part.GivenName]
                .Concat(columns[Part.Whole].Where(column => column.Label.Contains("名前", StringComparison.Ordinal)));
            if (columns[Part.Surname].Count() == 1 && given.Any() && columns[Part.GivenName].Count() < 2)
            {
                return [columns[Part.Surname].First().At, given.First().At];
            }

            var whole = columns[Part.Whole].Where(column => !Bystander().IsMatch(column.Label)).ToArray();
            return whole.Length == 1 || (whole.Length == 2 && readings && Find(false).Length == 2)
                    ? [.. whole.Select(column => column.At)]
                : whole.Length == 0 && columns[Part.Surname].Count() < 2 ? []
                : throw new BadInputException(
                    $"more than one column could hold the {(readings ? "reading" : "name")} ({string.Join(", ", columns.SelectMany(group => group).Select(column => row[column.At]))}); keep one, or rename the others"
                );
        }

        (int[] name, int[] reading) = (Find(readings: false), Find(readings: true));
        return name.Length + reading.Length == 0
            ? null
            : new Columns(
                name.Length > 0 ? name : reading,
                reading,
                [
                    .. all.Where(column => !column.IsReading && AddressLabel().IsMatch(column.Label))
                        .Select(column => column.At),
                ]
            );
    }

    /// <summary>A header's second row, such as 姓 and 名 under one merged 氏名, is joined to its first.</summary>
    public static string[]? Joined(string[] upper, string[] lower) =>
        lower.Count(cell => Read(0, Noise().Replace(cell, "")).Part != Part.None) < 2
            ? null
            :
            [
                .. Enumerable
                    .Range(0, Math.Max(upper.Length, lower.Length))
                    .Select(at =>
                        lower.ElementAtOrDefault(at) is not { Length: > 0 } part
                            ? upper.ElementAtOrDefault(at) ?? ""
                            : ReadingLabel().Match(upper.Take(at + 1).LastOrDefault(cell => cell != "") ?? "").Value
                                + part
                    ),
            ];

    private static (int At, string Label, bool IsReading, Part Part) Read(int at, string label)
    {
        string rest = ReadingLabel().Replace(label, "");
        Part part =
            SurnameLabel().IsMatch(rest) ? Part.Surname
            : GivenLabel().IsMatch(rest) ? Part.GivenName
            : WholeLabel().IsMatch(rest) || (rest == "" && label != "") ? Part.Whole
            : Part.None;
        return (at, label, rest != label || rest is "セイ" or "メイ" or "せい" or "めい" or "シメイ" or "しめい", part);
    }

    [GeneratedRegex(@"[\s\p{P}\p{S}]|漢字|敬称略|必須")]
    private static partial Regex Noise();

    [GeneratedRegex(
        "ふりがな|フリガナ|振り?仮名|よみがな|ヨミガナ|読み?仮名|読みがな|読み方|よみかた|ひらがな|カタカナ|読み|よみ|ヨミ|カナ|かな|仮名|ルビ|furigana|kana|reading|yomi"
    )]
    private static partial Regex ReadingLabel();

    [GeneratedRegex("^(氏名)?(姓|氏|名字|苗字|セイ|せい|lastname|surname|familyname)$")]
    private static partial Regex SurnameLabel();

    [GeneratedRegex("^(氏名)?(名|下の名前|メイ|めい|firstname|givenname)$")]
    private static partial Regex GivenLabel();

    [GeneratedRegex("^(.{0,10}(氏名|名前|姓名|者名)等?|なまえ|シメイ|しめい|(full)?name|(安否|行方)不明者|避難者)$")]
    private static partial Regex WholeLabel();

    /// <summary>Someone other than the person listed.</summary>
    [GeneratedRegex("担当|届出|申請|通報|記入|連絡|世帯主|保護者|問い?合")]
    private static partial Regex Bystander();

    [GeneratedRegex("住所|居住|在住|市町|町村|大字|地区|町名|address")]
    private static partial Regex AddressLabel();
}
