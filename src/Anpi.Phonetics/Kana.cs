using System.Collections.Frozen;

namespace Anpi.Phonetics;

/// <summary>Katakana to phones and back.</summary>
public static class Kana
{
    // Each consonant with its a, i, u, e and o. Where two spellings share a sound, the first is used for display.
    private const string Table = """
        - ア イ ウ エ オ|k カ キ ク ケ コ|g ガ ギ グ ゲ ゴ|s サ スィ ス セ ソ|sh シャ シ シュ シェ ショ|z ザ ズィ ズ ゼ ゾ
        j ジャ ジ ジュ ジェ ジョ|t タ ティ トゥ テ ト|ch チャ チ チュ チェ チョ|ts ツァ ツィ ツ ツェ ツォ|d ダ ディ ドゥ デ ド
        n ナ ニ ヌ ネ ノ|h ハ ヒ ホゥ ヘ ホ|f ファ フィ フ フェ フォ|b バ ビ ブ ベ ボ|p パ ピ プ ペ ポ|m マ ミ ム メ モ
        y ヤ - ユ イェ ヨ|r ラ リ ル レ ロ|w ワ ウィ - ウェ ウォ|ky キャ - キュ キェ キョ|gy ギャ - ギュ ギェ ギョ
        ny ニャ - ニュ ニェ ニョ|hy ヒャ - ヒュ ヒェ ヒョ|by ビャ - ビュ ビェ ビョ|py ピャ - ピュ ピェ ピョ
        my ミャ - ミュ ミェ ミョ|ry リャ - リュ リェ リョ|- ァ ィ ゥ ェ ォ|- - ヰ - ヱ ヲ|j ヂャ ヂ ヂュ ヂェ ヂョ|z - - ヅ - -
        b ヴァ ヴィ ヴ ヴェ ヴォ|y ャ - ュ - ョ|w ヮ - - - -|g ヵ - - ヶ -|j - - デュ - -|ch - - テュ - -|hy - - フュ - -
        """;

    private static readonly (string Kana, byte[] Phones)[] Morae =
    [
        ("ン", [Phones.MoraicNasal]),
        ("ッ", [Phones.Geminate]),
        .. from row in Table.Split('|', '\n')
        let cells = row.Split(' ')
        from vowel in Enumerable.Range(Phones.A, 5)
        where cells[vowel] != "-"
        select (cells[vowel], Phones.Parse($"{cells[0].Trim('-')} {Phones.Name(vowel)}")),
    ];

    private static readonly FrozenDictionary<string, byte[]> Sounds = Morae.ToFrozenDictionary(
        mora => mora.Kana,
        mora => mora.Phones
    );

    /// <summary>One spelling of each mora.</summary>
    public static IEnumerable<string> AllMorae =>
        Morae.DistinctBy(mora => Phones.Spell(mora.Phones)).Select(mora => mora.Kana);

    public static bool IsKana(char letter) => letter is (>= 'ぁ' and <= 'ゖ') or (>= 'ァ' and <= 'ヶ') or 'ー';

    public static string Katakana(string text) =>
        string.Concat(text.Select(letter => letter is >= 'ぁ' and <= 'ゖ' ? (char)(letter + 0x60) : letter));

    /// <param name="katakana">Katakana and ー only.</param>
    /// <param name="marksLength">False for romaji, where an unmarked vowel may well be long.</param>
    public static PhoneSlot[] Pronounce(string katakana, bool marksLength = true)
    {
        var slots = new List<PhoneSlot>();
        for (int at = 0, size; at < katakana.Length; at += size)
        {
            size = at + 1 < katakana.Length && Sounds.ContainsKey(katakana.Substring(at, 2)) ? 2 : 1;
            byte before = slots.Count > 0 ? slots[^1].Best : Phones.Silence;
            byte[] phones = katakana[at] == 'ー' ? [before] : Sounds[katakana.Substring(at, size)];
            if (phones[0] == before)
            {
                if (Phones.IsVowel(before))
                {
                    slots[^1] = slots[^1] with { Guesses = [new Guess(before, 1)], Long = 1 };
                }

                continue;
            }

            // オウ and エイ are mostly long vowels (サトウ, ケイコ) but not always (イノウエ, タケイ).
            float presence = (before, phones[0]) switch
            {
                (Phones.O, Phones.U) => 0.3f,
                (Phones.E, Phones.I) => 0.45f,
                _ => 1,
            };
            if (presence < 1)
            {
                slots[^1] = slots[^1] with { Long = Math.Max(slots[^1].Long, 1 - presence) };
            }

            slots.AddRange(
                phones.Select(phone => new PhoneSlot(
                    0,
                    [new Guess(phone, presence)],
                    marksLength ? 0 : PhoneSlot.UnknownLength
                ))
            );
        }

        return [.. slots];
    }

    /// <summary>Heard phones in katakana, for people to read. A consonant whose vowel went unheard gets the usual devoiced one.</summary>
    public static string Spell(ReadOnlySpan<byte> phones)
    {
        var text = new System.Text.StringBuilder();
        for (int at = 0; at < phones.Length; at++)
        {
            byte first = phones[at];
            byte usual = Phones.Name(first) is "sh" or "ch" or "j" or "h" ? Phones.I : Phones.U;
            byte[] mora = !Phones.IsConsonant(first)
                ? [first]
                : [first, at + 1 < phones.Length && Phones.IsVowel(phones[at + 1]) ? phones[++at] : usual];
            text.Append(Spelling(mora) ?? Spelling(mora[1..]));
        }

        return text.ToString();
    }

    private static string? Spelling(byte[] phones) =>
        Array.Find(Morae, mora => mora.Phones.AsSpan().SequenceEqual(phones)).Kana;
}
