using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Anpi.Manuscripts;

internal enum Field
{
    Unknown,
    Other,
    Address,
    Name,
    Surname,
    GivenName,
}

/// <summary>Whose name a label announces. Of a table's columns, those that stand highest are the people listed.</summary>
internal enum Standing
{
    /// <summary>Someone other than the people listed, such as who reported them.</summary>
    Bystander,

    /// <summary>Someone who is with the person listed.</summary>
    Companion,
    HouseholdHead,

    /// <summary>The label says whose name it is, in words that are not known here.</summary>
    Qualified,
    Plain,
    Subject,
}

/// <summary>What a header's cell, or a form's label, hints at.</summary>
internal sealed partial record Label(string Text, Field Field, Standing Standing = Standing.Plain)
{
    public static readonly Label None = new("", Field.Unknown);

    private const int MaxLength = 60;

    private static readonly ConcurrentDictionary<string, Label> Known = new();

    public bool IsReading { get; init; }

    /// <summary>It cannot be a cell's content, as 世帯主 or かな can.</summary>
    public bool IsExplicit { get; init; }

    /// <summary>The words before 氏名.</summary>
    public string Qualifier { get; init; } = "";

    public bool IsPerson => Field >= Field.Name;

    public bool IsHalf => Field > Field.Name;

    public bool IsBystander => IsPerson && Standing == Standing.Bystander;

    public static Label Of(string text) => text == "" || text.Length > MaxLength ? None : Known.GetOrAdd(text, Read);

    private static Label Read(string text)
    {
        static string Compact(string words) => Noise().Replace(words.ToLowerInvariant(), "");
        string all = Compact(text);
        string outside = Compact(Remark().Replace(text, ""));
        string inside = Compact(string.Concat(Remark().Matches(text).Select(remark => remark.Value)));
        string main = outside == "" ? all : outside;
        string rest = ReadingWord().Replace(main, "");
        bool isReading = ReadingWord().IsMatch(all) || KanaLabel().IsMatch(rest);
        Match name = NameWord().Match(rest);
        bool isBareReading = rest == "" && (main != "" || text == "漢字");
        Field half = HalfOf(rest);
        bool isRole = Role().IsMatch(rest) && StandingOf(rest) != Standing.Qualified;
        if (!(name.Success || isBareReading || isRole || half != Field.Unknown) || Romanised().IsMatch(all))
        {
            Field other = OtherWord().IsMatch(rest) || Romanised().IsMatch(all) ? Field.Other : Field.Unknown;
            return new Label(text, AddressWord().IsMatch(rest) ? Field.Address : other) { IsReading = isReading };
        }

        half = half == Field.Unknown ? HalfOf(ReadingWord().Replace(inside, "")) : half;
        string qualifier =
            name.Success ? name.Groups["whose"].Value
            : isRole ? rest
            : "";
        Standing standing = StandingOf(inside) == Standing.Bystander ? Standing.Bystander : StandingOf(qualifier);
        return new Label(text, half == Field.Unknown ? Field.Name : half, standing)
        {
            IsReading = isReading,
            IsExplicit = (name.Success || !isRole) && !AlsoGivenName().IsMatch(all) && main != "",
            Qualifier = qualifier,
        };
    }

    private static Field HalfOf(string words)
    {
        if (SurnameWord().IsMatch(words))
        {
            return Field.Surname;
        }

        return GivenNameWord().IsMatch(words) ? Field.GivenName : Field.Unknown;
    }

    private static Standing StandingOf(string whose) =>
        whose switch
        {
            "" or "本人" or "ご本人" or "person" => Standing.Plain,
            _ when Bystander().IsMatch(whose) => Standing.Bystander,
            _ when Subject().IsMatch(whose) => Standing.Subject,
            _ when Head().IsMatch(whose) => Standing.HouseholdHead,
            _ when Companion().IsMatch(whose) => Standing.Companion,
            _ => Standing.Qualified,
        };

    [GeneratedRegex(@"を.*(記入|入力|教えて).*|[\s\p{P}\p{S}0-9]|漢字|敬称略|必須|任意|フルネーム|[全半]角")]
    private static partial Regex Noise();

    [GeneratedRegex(@"[(\[【<][^)\]】>]*[)\]】>]|(?<=\S\s*)※.*")]
    private static partial Regex Remark();

    [GeneratedRegex(
        "の?(ふりがな|フリガナ|振り?仮名|よみがな|ヨミガナ|読み?仮名|読みがな|読み方|よみかた|ひらがな|カタカナ|読み|よみ|ヨミ|カナ|かな|仮名|ルビ)"
            + "|furigana|kana|reading|yomi|alternate"
    )]
    private static partial Regex ReadingWord();

    [GeneratedRegex("^(セイ|メイ|せい|めい|シメイ|しめい)$")]
    private static partial Regex KanaLabel();

    [GeneratedRegex("^(セイ|メイ|せい|めい|かな|カナ|よみ|ヨミ|ルビ|kana|yomi)$")]
    private static partial Regex AlsoGivenName();

    [GeneratedRegex(
        "^(?<whose>.{0,16}?)の?(お?名前|ご?氏名|姓名|お?なまえ|シメイ|しめい|(?<=[者人主員])名)(等|など)?$"
            + "|^(?<whose>person|author|reporter|contact)?(full)?names?$"
    )]
    private static partial Regex NameWord();

    [GeneratedRegex("^(氏名)?(姓|氏|名字|苗字|セイ|せい|(last|sur|family)names?)$")]
    private static partial Regex SurnameWord();

    [GeneratedRegex("^(氏名)?(名|下の名前|メイ|めい|(first|given)names?)$")]
    private static partial Regex GivenNameWord();

    [GeneratedRegex("^.{0,9}([者人主方員長]|担当|家族|連絡先|合わ?せ先?|知事|アナウンサー)$")]
    private static partial Regex Role();

    [GeneratedRegex(
        "担当|届け?出|申請|申込|通報|(記入|記載|報告|作成|確認|受付|連絡|保護|協力|責任|管理|提供|投稿|回答|入力|実施)者|連絡先|問い?合|照会|依頼"
            + "|(?<!要)支援者|民生委員|あなた|主治医|引き?[取受]|[市町村区会]長|知事|アナウンサー|author|reporter|contact"
    )]
    private static partial Regex Bystander();

    [GeneratedRegex("[探捜]し|不明|安否|連絡[がの]取れ|(対象|避難|要支援|要援護|被災|死亡?|負傷|入所|利用)者")]
    private static partial Regex Subject();

    [GeneratedRegex("世帯主|代表者")]
    private static partial Regex Head();

    [GeneratedRegex("同伴|同行|同居|世帯員|家族")]
    private static partial Regex Companion();

    [GeneratedRegex("ローマ字|英字|romaji")]
    private static partial Regex Romanised();

    [GeneratedRegex("住所|居所|^(居住|在住|市区?町|町村|大字|地区|町名|address|home(city|neighborhood))")]
    private static partial Regex AddressWord();

    [GeneratedRegex(
        "^(no|.{0,2}番号|年齢|年代|性別|男女の別|続柄|備考|メモ|電話|人数|国籍|状況|.{0,3}年月日|避難所名?|age|sex)$"
    )]
    private static partial Regex OtherWord();
}
