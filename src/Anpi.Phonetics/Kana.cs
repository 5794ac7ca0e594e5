using System.Collections.Frozen;
using System.Text;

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

    private const string EmptyCell = "-";
    private const int HiraganaToKatakana = 'ァ' - 'ぁ';

    private static readonly Mora[] Morae =
    [
        new("ン", [Phones.MoraicNasal]),
        new("ッ", [Phones.Geminate]),
        .. Table.Split('|', '\n').SelectMany(MoraeOfRow),
    ];

    private static readonly FrozenDictionary<string, byte[]> Sounds = Morae.ToFrozenDictionary(
        mora => mora.Kana,
        mora => mora.Phones
    );

    /// <summary>One spelling of each mora.</summary>
    public static IEnumerable<string> AllMorae =>
        Morae.DistinctBy(mora => Phones.Spell(mora.Phones)).Select(mora => mora.Kana);

    public static bool IsKana(char letter) => IsHiragana(letter) || IsKatakana(letter);

    public static bool IsHiragana(char letter) => letter is >= 'ぁ' and <= 'ゖ';

    public static bool IsKatakana(char letter) => letter is (>= 'ァ' and <= 'ヶ') or 'ー';

    public static string Hiragana(string text) =>
        string.Concat(
            text.Select(letter => letter is >= 'ァ' and <= 'ヶ' ? (char)(letter - HiraganaToKatakana) : letter)
        );

    public static string Katakana(string text) =>
        string.Concat(text.Select(letter => IsHiragana(letter) ? (char)(letter + HiraganaToKatakana) : letter));

    /// <param name="katakana">Katakana and ー only.</param>
    /// <param name="marksLength">False for romaji, where an unmarked vowel may well be long.</param>
    public static PhoneSlot[] Pronounce(string katakana, bool marksLength = true)
    {
        float ownLength = marksLength ? 0 : PhoneSlot.UnknownLength;
        var slots = new List<PhoneSlot>();
        foreach (string mora in SplitIntoMorae(katakana))
        {
            byte before = slots.Count > 0 ? slots[^1].Best : Phones.Silence;
            byte[] phones = mora == "ー" ? [before] : Sounds[mora];
            if (phones[0] == before)
            {
                if (Phones.IsVowel(before))
                {
                    slots[^1] = slots[^1] with { Guesses = [new Guess(before, 1)], Long = 1 };
                }

                continue;
            }

            float presence = PresenceAfter(before, phones[0]);
            if (presence < 1)
            {
                slots[^1] = slots[^1] with { Long = Math.Max(slots[^1].Long, 1 - presence) };
            }

            foreach (byte phone in phones)
            {
                slots.Add(new PhoneSlot(0, [new Guess(phone, presence)], ownLength));
            }
        }

        return [.. slots];
    }

    /// <summary>Heard phones in katakana, for people to read. A consonant whose vowel went unheard gets the usual devoiced one.</summary>
    public static string Spell(ReadOnlySpan<byte> phones)
    {
        var text = new StringBuilder();
        int at = 0;
        while (at < phones.Length)
        {
            byte first = phones[at];
            bool hasVowel = Phones.IsConsonant(first) && at + 1 < phones.Length && Phones.IsVowel(phones[at + 1]);
            byte[] mora = hasVowel ? [first, phones[at + 1]] : AsMora(first);
            text.Append(Spelling(mora) ?? Spelling(mora[1..]));
            at += hasVowel ? 2 : 1;
        }

        return text.ToString();
    }

    private static IEnumerable<Mora> MoraeOfRow(string row)
    {
        string[] cells = row.Split(' ');
        string consonant = cells[0] == EmptyCell ? "" : cells[0];
        for (int vowel = Phones.A; vowel <= Phones.O; vowel++)
        {
            if (cells[vowel] != EmptyCell)
            {
                yield return new Mora(cells[vowel], Phones.Parse($"{consonant} {Phones.Name(vowel)}"));
            }
        }
    }

    private static IEnumerable<string> SplitIntoMorae(string katakana)
    {
        int at = 0;
        while (at < katakana.Length)
        {
            bool isDigraph = at + 1 < katakana.Length && Sounds.ContainsKey(katakana.Substring(at, 2));
            int length = isDigraph ? 2 : 1;
            yield return katakana.Substring(at, length);
            at += length;
        }
    }

    /// <summary>
    /// The probability that a phone is a sound of its own. オウ and エイ are mostly long vowels (サトウ, ケイコ), but not
    /// always (イノウエ, タケイ).
    /// </summary>
    private static float PresenceAfter(byte before, byte phone) =>
        (before, phone) switch
        {
            (Phones.O, Phones.U) => 0.3f,
            (Phones.E, Phones.I) => 0.45f,
            _ => 1,
        };

    /// <summary>The mora for a phone that was heard by itself.</summary>
    private static byte[] AsMora(byte phone)
    {
        if (!Phones.IsConsonant(phone))
        {
            return [phone];
        }

        byte devoicedVowel = Phones.Name(phone) is "sh" or "ch" or "j" or "h" ? Phones.I : Phones.U;
        return [phone, devoicedVowel];
    }

    private static string? Spelling(byte[] phones) =>
        Array.Find(Morae, mora => mora.Phones.AsSpan().SequenceEqual(phones))?.Kana;

    private sealed record Mora(string Kana, byte[] Phones);
}
