using System.Text;

namespace Anpi.Phonetics;

/// <summary>
/// One exact way to say something, as a string whose characters are phone numbers. A long vowel is written twice.
/// Slots say what may have been said; this says what is supposed to have been.
/// </summary>
public readonly record struct Pronunciation(string Symbols)
{
    private const int MaxVariants = 16;

    /// <summary>The same for pronunciations that differ only in vowel length, which count as one name.</summary>
    public string Sound
    {
        get
        {
            string symbols = Symbols;
            return string.Concat(symbols.Where((symbol, at) => at == 0 || symbol != symbols[at - 1]));
        }
    }

    /// <summary>The ways to say a typed reading, with their probabilities: サトウ is mostly サトー.</summary>
    public static List<(Pronunciation Way, double Probability)> Of(ReadOnlySpan<PhoneSlot> typed)
    {
        List<(string Symbols, double Probability)> ways = [("", 1)];
        for (int at = 0; at < typed.Length; at++)
        {
            bool nextMayLengthen = at + 1 < typed.Length && typed[at + 1].Presence < 1;
            (string Symbols, double Probability)[] choices = Choices(
                typed[at],
                typed[Math.Max(0, at - 1)],
                nextMayLengthen
            );
            IEnumerable<(string, double Probability)> longer =
                from way in ways
                from choice in choices
                select (way.Symbols + choice.Symbols, way.Probability * choice.Probability);
            ways = [.. longer.OrderByDescending(way => way.Probability).Take(MaxVariants)];
        }

        return [.. ways.Select(way => (new Pronunciation(way.Symbols), way.Probability))];
    }

    /// <summary>In katakana, for people to read.</summary>
    public override string ToString()
    {
        var kana = new StringBuilder();
        List<byte> run = [];
        foreach (byte phone in Symbols.Select(symbol => (byte)symbol))
        {
            if (run.Count > 0 && run[^1] == phone)
            {
                // A long ア or イ in a name is two of them that meet, as in ニシムラアキコ or イイダ.
                kana.Append(Kana.Spell([.. run])).Append(phone is Phones.A or Phones.I ? Kana.Spell([phone]) : "ー");
                run.Clear();
            }
            else
            {
                run.Add(phone);
            }
        }

        return kana.Append(Kana.Spell([.. run])).ToString();
    }

    private static (string, double)[] Choices(PhoneSlot slot, PhoneSlot before, bool nextMayLengthen)
    {
        string once = $"{(char)slot.Best}";
        if (slot.Presence < 1)
        {
            // The ウ of オウ is either said, or makes the vowel before it long.
            return [(once, slot.Presence), ($"{(char)before.Best}", 1 - slot.Presence)];
        }

        bool mayBeLongUnmarked = slot.Long == PhoneSlot.UnknownLength && slot.Best is Phones.O or Phones.U;
        return (slot.Long, mayBeLongUnmarked && !nextMayLengthen) switch
        {
            (1, _) => [(once + once, 1)],
            (_, true) => [(once, 0.7), (once + once, 0.3)],
            _ => [(once, 1)],
        };
    }
}
