using System.Text;

namespace Anpi.Phonetics;

/// <summary>Old and family-register forms of kanji that are common in names, mapped to the forms that dictionaries list.</summary>
internal static class KanjiVariants
{
    private const string Pairs =
        "髙高 﨑崎 嵜崎 碕崎 邊辺 邉辺 齋斎 齊斉 澤沢 濱浜 濵浜 嶋島 嶌島 廣広 國国 圀国 櫻桜 眞真 惠恵 德徳 瀨瀬 𠮷吉 𡈽土 栁柳 桒桑 "
        + "冨富 峯峰 舘館 龍竜 瀧滝 壽寿 榮栄 實実 藏蔵 與与 萬万 學学 會会 傳伝 淺浅 條条 黑黒 關関 靜静 淸清 禮礼 彌弥 兒児 內内 圓円 "
        + "增増 寬寛 橫横 鹽塩 龜亀 鐵鉄 豐豊 樂楽 澁渋 將将 莊荘 曾曽 槇槙 檜桧 藪薮 籔薮 籠篭 嶽岳 穗穂 稻稲 綠緑 緖緒 薰薫 "
        + "賴頼 鄕郷 靑青 凜凛 遙遥 晉晋 堯尭 巖巌 顯顕 繩縄 靍鶴 靏鶴 隯島 髮髪 乘乗 來来 亞亜 佛仏 假仮 參参 壯壮 寶宝 對対 巢巣 "
        + "彥彦 戶戸 曉暁 權権 步歩 溫温 滿満 爲為 縣県 舍舎 藝芸 譽誉 賣売 邨村 釼剣 劍剣 劒剣 驒騨 麥麦 昻昂 杦杉 槗橋 桺柳 埜野 冩写 "
        + "𣘺橋 𠀋丈 𦚰脇 𥔎崎 㟢崎 﨔欅";

    private static readonly Dictionary<Rune, Rune> Usual = Pairs
        .Split(' ')
        .Select(pair => pair.EnumerateRunes().ToArray())
        .ToDictionary(pair => pair[0], pair => pair[1]);

    public static string ToUsual(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Usual.GetValueOrDefault(rune, rune)));
}
