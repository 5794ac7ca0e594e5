using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Tests;

public class TypedNameTests
{
    private static string[] Sounds(string name) =>
        [.. TypedName.Read(name).Select(reading => Phones.Spell(PhoneSlot.BestPhones(reading.Slots)))];

    [Theory]
    [InlineData("さとうじゅんこ")]
    [InlineData("サトウ　ジュンコ")]
    [InlineData("サトー・ジュンコ")]
    [InlineData("ｻﾄｳ ｼﾞｭﾝｺ")]
    [InlineData("ｻﾄ-･ｼﾞｭﾝｺ")]
    [InlineData("さとうし\u3099ゅんこ")]
    [InlineData("さとう し゛ゅんこ さん")]
    [InlineData("\uFEFF さとう\u200Bぢゅんこ様\n")]
    [InlineData("Sato Junko")]
    [InlineData("SATOU JUNKO-san")]
    [InlineData("Satō Zyunko")]
    [InlineData("Satoh, Jyunnko")]
    [InlineData("Ｓａｔô　Ｊｕｎｋｏ")]
    [InlineData("佐藤純子")]
    [InlineData("「佐藤　じゅんこ」さん")]
    public void Every_spelling_of_a_name_sounds_the_same(string name) =>
        Assert.Equal("s a t o j u N k o", Sounds(name)[0]);

    [Theory]
    [InlineData("髙橋", "高橋")]
    [InlineData("山﨑", "山崎")]
    [InlineData("渡邊", "渡辺")]
    [InlineData("𠮷田", "吉田")]
    [InlineData("辻\U000E0100", "辻")]
    [InlineData("みすゞ", "みすず")]
    [InlineData("林さん", "林")]
    public void A_variant_form_reads_as_the_usual_one(string variant, string usual) =>
        Assert.Equal(Sounds(usual)[0], Sounds(variant)[0]);

    [Theory]
    [InlineData("東幸子", "h i g a sh i s a ch i k o", "a z u m a y u k i k o")]
    [InlineData("Kenichi Shimba", "k e n i ch i sh i N b a", "sh i N b a k e N i ch i")]
    [InlineData("Hattori Ohno", "h a q t o r i o n o", "o n o h a q t o r i")]
    [InlineData("森 陽翔", "m o r i h a r u t o", "m o r i a k i t o")]
    public void A_name_with_several_readings_is_searched_by_each(string name, string one, string another) =>
        Assert.Superset(new HashSet<string> { one, another }, Sounds(name).ToHashSet());

    [Fact]
    public void Kanji_in_no_name_dictionary_are_read_one_by_one_and_marked_as_a_guess()
    {
        Assert.All(TypedName.Read("佐藤 鬱鰯麺"), reading => Assert.True(reading.Guessed));
        Assert.False(TypedName.Read("佐藤 純子")[0].Guessed);
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData(" ・ ", "empty")]
    [InlineData("ー", "empty")]
    [InlineData("Xqz", "romaji")]
    [InlineData("山田😀", "type it in kana")]
    [InlineData("12345", "type it in kana")]
    public void What_cannot_be_read_is_refused_with_the_cause(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => TypedName.Read(name)).Message);

    [Fact]
    public void An_overlong_name_is_refused() =>
        Assert.Contains(
            "longer than 64",
            Assert.Throws<BadInputException>(() => TypedName.Read(new string('あ', 65))).Message
        );

    [Fact]
    public void Any_text_gives_readings_or_a_plain_refusal()
    {
        var random = new Random(1);
        const string Letters = "あんっゃゔヶーヮﾞゝ山々邊 ・'-nyhoāé\uD842\uDFB7\u3099";
        string[] alphabets = [Letters, Letters[..10], Letters[14..23]];
        for (int round = 0; round < 150; round++)
        {
            string name = new(random.GetItems<char>(alphabets[round % 3], random.Next(1, 6)));
            Assert.True(
                Record.Exception(() => Assert.All(TypedName.Read(name), reading => Assert.NotEmpty(reading.Slots)))
                    is null
                        or BadInputException,
                name
            );
        }
    }

    [Fact]
    public void Other_tools_phones_become_ours() =>
        Assert.Equal("o k i q t e", Phones.Spell(Phones.Parse("silB o: o k I cl sp t e  pau")));
}
