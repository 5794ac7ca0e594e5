using System.Text.RegularExpressions;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>
/// Takes out of a typed request what can be neither a name nor a place: marks, ages, relations, and the asking itself.
/// Names are often in kana too, so a kana word is matched only in a form that no name holds: ぶじです, but not the ぶじ of のぶじ.
/// </summary>
internal static partial class Sentence
{
    /// <summary>It stands where something was taken out, and for all punctuation that parts phrases.</summary>
    public const char Break = '、';

    private const string Kanji = TypedText.Kanji;
    private const string Hiragana = "ぁ-ゖ";

    private const string Relations =
        "(?:うちの)?(?:お?(?:[母父兄姉]|曾?祖[母父]|[叔伯][母父])(?:親|ちゃん|様)?|義[母父兄姉弟妹]|義理|[弟妹娘夫妻嫁婿甥姪私僕]"
        + "|息子|孫娘|お孫|ご?主人|旦那|家内|奥さん|[長次]女|両親|従[兄姉弟妹]+|親戚|親友|友人|友達|知人|知り合い|同僚|同級生|上司|恩師"
        + "|隣人|近所|子供|子ども|[男女](?:性|の[子人])?|本人|お(?:かあ|とう|ばあ|じい|にい|ねえ|じ|ば)(?:さん|ちゃん)"
        + "|はは|ちち|そぼ|そふ|おとうと|いもうと|むすこ|むすめ|おっと|ともだち|しんせき|わたし|じょせい|だんせい)(?:さん)?";

    private const string RelationsThatAreNames = "孫|[長次二三]男|あに|あね|つま|まご|おじ|おば|いとこ";

    private const string Topics =
        "探[しすさ]|捜[しす索]|無事|安否|消息|連絡|情報|放送|伝言|メッセージ|行方不明|(?<=の)行方|不明|大丈夫|心配|教え|知[りらっ]"
        + "|調べ|見つ|検索|確認|お?願い|避難(?!所)|被災|生存|生きて|会いた|居場所|所在|関する|至急|[取と]れ(?:ない|ません|ず)|申します"
        + "|さが(?:して|したい|しています|す$)|ぶじ(?:で[すし]|なの)|(?<=は ?)ぶじか?(?!\\p{L})|あんぴ|しょうそく|れんらく|じょうほう"
        + "|ゆくえ(?:ふめい|[をがは])|だいじょうぶ|しんぱい|おしえて|しり(?:たい|ません)|しらべて|みつか[りらっ]|いきて(?:い|ます|る)"
        + "|おねがい|す[みい]ません|こんにちは|どこ(?:です|にい)|(?<=は ?)どこ(?!\\p{L})|(?<=は ?)げんきで|(?<=[はが] ?)いま(?:す|せん)"
        + "|ひなんして|といいます|について|という(?:[人方者]|ひと|かた|名前|なまえ)";

    private const string Particles = "のこと[をがは]?|からの?|[とへで]の|[とに]は|って|[をはがのにとで]";

    // A verb that is not among the topics shows itself by a particle, kanji and an inflection: が見えません.
    private const string OtherVerb =
        $"(?:(?<=\\p{{L}}{{2}} ?)[をは]|(?<=[{Kanji}ァ-ー]{{2}} ?|さん)[がにもへで]) ?[{Kanji}]+(?!さん|さま|くん|ちゃん)(?=[{Hiragana}]{{2}})";

    // What is left of the phrase. It stops where a name in kana may begin: after a polite ending, or after の.
    private const string Inflection =
        $"(?:{Topics}|(?<!ます|ません|ください)(?!の\\p{{L}}{{4}})[{Hiragana}])*"
        + $"(?:(?:でした|でしょう)?[かが]?(?![{Hiragana}])|(?<=る)のは|の)?";

    /// <returns>Phrases with <see cref="Break"/> between them, and single spaces between their words.</returns>
    public static string Strip(string plain)
    {
        string text = SpacedLetters().IsMatch(plain) ? Spaces().Replace(plain, "") : plain;
        text = Label().Replace(text, $"{Break}");
        text = Number().Replace(text, $"{Break}");
        text = Punctuation().Replace(text, $"{Break}");
        text = Spaces().Replace(text, " ");
        text = Residence().Replace(text, "の ");
        text = Relation().Replace(text, $"{Break}");
        text = Asking().Replace(text, $"{Break}");
        text = Family().Replace(text, $"{Break}");
        text = PoliteEnding().Replace(text, $"{Break}");
        text = English().Replace(text, $"{Break}");
        return text.Trim(' ', Break);
    }

    public static bool IsRelation(string word) => RelationAlone().IsMatch(word);

    /// <summary>A roster's way of writing: 山 田 和 夫.</summary>
    [GeneratedRegex(@"^\s*(?:\p{L}\s+){2,}\p{L}\s*$")]
    private static partial Regex SpacedLetters();

    [GeneratedRegex(
        @"(?:お?名前|氏名|なまえ|住所|年齢|性別|続柄|電話|ふりがな|フリガナ|読み|よみ)\s*:|(?:お?名前|氏名|住所|年齢)(?:は|\s)"
    )]
    private static partial Regex Label();

    /// <summary>An age, a date, a house number or a telephone number.</summary>
    [GeneratedRegex(
        @"(?:(?:(?:明治|大正|昭和|平成|令和|満|約)\s?)?[0-9]+\s?(?:[歳才]代?|さい|代|年生(?!まれ)|[年月日号]|丁目|番地?)?"
            + @"|[二三四五六七八九]?十[一二三四五六七八九]?[歳才代])(?:生まれ|くらい|ぐらい|前後)?の?"
    )]
    private static partial Regex Number();

    [GeneratedRegex(@"[、。,!?;:/&+|\r\n]")]
    private static partial Regex Punctuation();

    /// <summary>With other marks and emoji. One that stands for a missing letter stays, so that the name is refused.</summary>
    [GeneratedRegex(@"(?:[\s\p{P}\p{S}\p{Me}-['、〓■□○●◯]]|[\uD83C-\uD83E][\uDC00-\uDFFF])+")]
    private static partial Regex Spaces();

    [GeneratedRegex(
        " ?(?:[にで](?:住んで|すんで|暮らして|くらして|働いて|勤めて)(?:います|いました|いる|いた|る)"
            + $"|[にで](?:住む|暮らす|お住まいの?)|(?<=[{Kanji}])に(?:いる|いた)(?![{Hiragana}]{{1,3}}(?: |、|$))|(?:在住|出身)の?)"
    )]
    private static partial Regex Residence();

    [GeneratedRegex(
        $"の?(?<=^|[ 、の])(?:{Relations}(?:の|である|です|[ではがをと](?![{Hiragana}])|(?=[ 、]|$))"
            + $"|(?:{RelationsThatAreNames})の(?=[^{Hiragana} ]| ?[{Hiragana} ]{{6}}| [^{Hiragana}]))"
    )]
    private static partial Regex Relation();

    [GeneratedRegex($"^(?:{Relations}|{RelationsThatAreNames})$")]
    private static partial Regex RelationAlone();

    [GeneratedRegex($"(?:(?:(?:{Particles}) ?)?(?:{Topics})|{OtherVerb}){Inflection}")]
    private static partial Regex Asking();

    [GeneratedRegex($"[のと]?ご?(?:夫妻|夫婦|一家|家族|親子)の?|(?<=さん|様)(?:たち|達|宅)の?")]
    private static partial Regex Family();

    [GeneratedRegex(
        $"(?<=[{Kanji}ァ-ー]|さん) ?[はが][{Hiragana}]*(?:ますか|ですか|ません|でしょうか)[{Hiragana}]*"
            + $"|(?:です(?:か|が|けど)?|(?<=[{Kanji}]{{3}} ?|さん)[をはがへ])(?= |、|$)"
    )]
    private static partial Regex PoliteEnding();

    [GeneratedRegex(
        @"\b(?:(?:i am |i'm )?(?:looking|searching) for|where is|please|find|is|safe|and|from|mrs?|ms|miss|dr|years old"
            + @"|(?:my )?(?:grand)?(?:mother|father|daughter)|my (?:son|wife|husband|sister|brother|friend))\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex English();
}
