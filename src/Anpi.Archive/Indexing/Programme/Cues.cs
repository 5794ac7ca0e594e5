using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>
/// Words that tell what a phrase is for, whatever a station's wording around them. They are looked for in the phones as
/// well as in the words, and a long one may have a phone wrong.
/// </summary>
internal static class Cues
{
    private const int LeastPhonesForError = 7;

    private static readonly (string Name, byte[][] Spellings)[] All =
    [
        Cue("names", "オナマエ ノナマエ メイボ イチラン リスト トオリデス シメイ"),
        Cue("people", "カタガタ ミナサン ミナサマ ヒトタチ イルカタ タカタ ナイカタ ノカタ"),
        Cue("state", "ヒナン ナクナ カクニン ニュウイン アンピ ユクエ ブジ シボウ"),
        Cue("reads", "オツタエ ヨミアゲ オヨミシマス モウシアゲ"),
        Cue("next", "ツギハ ツギニ ツギノ ツズイテ ツズキマシテ ソレデハ ココカラハ"),
        Cue("ended", "イジョウ ココマデ デシタ"),
        Cue("aside", "シツレイ ツズケマス ツズキマス クリカエシ ショウショウ ヒキツズキ"),
        Cue("seeks", "サガシテ トレマセン ワカリマセン オタズネ"),
        Cue("contact", "レンラク オシラセクダサイ ココロアタリ ゴゾンジ デンワ ジョウホウ"),
        Cue("asks", "クダサイ オネガイ"),
        Cue("sender", "サンカラ"),
        Cue("addressee", "サンエ サマエ チャンエ クンエ"),
    ];

    public static IEnumerable<string> In(params byte[][] transcripts) =>
        All.Where(cue => cue.Spellings.Any(spelling => transcripts.Any(phones => Holds(phones, spelling))))
            .Select(cue => cue.Name);

    private static (string, byte[][]) Cue(string name, string words) =>
        (name, [.. words.Split(' ').Select(word => PhoneSlot.BestPhones(Kana.Pronounce(word)))]);

    private static bool Holds(ReadOnlySpan<byte> phones, ReadOnlySpan<byte> word)
    {
        int allowed = word.Length >= LeastPhonesForError ? 1 : 0;
        for (int start = 0; start + word.Length <= phones.Length; start++)
        {
            int wrong = 0;
            for (int at = 0; at < word.Length && wrong <= allowed; at++)
            {
                wrong += phones[start + at] == word[at] ? 0 : 1;
            }

            if (wrong <= allowed)
            {
                return true;
            }
        }

        return false;
    }
}
