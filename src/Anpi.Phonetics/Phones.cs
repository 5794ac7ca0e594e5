using System.Collections.Frozen;
using Anpi.Files;

namespace Anpi.Phonetics;

/// <summary>The phone set. The numbers are stored in archives and match the model's outputs, so the order is fixed.</summary>
public static class Phones
{
    public const byte Silence = 0;
    public const byte A = 1;
    public const byte I = 2;
    public const byte U = 3;
    public const byte E = 4;
    public const byte O = 5;
    public const byte MoraicNasal = 6;
    public const byte Geminate = 7;
    public const int Count = 35;

    private static readonly string[] Names =
        "sil a i u e o N q k g s sh z j t ch ts d n h f b p m y r w ky gy ny hy by py my ry".Split(' ');

    /// <summary>How other tools write the phones. Sounds that only loanwords have take their nearest phone.</summary>
    private const string Aliases =
        "sp=sil pau=sil silB=sil silE=sil cl=q Q=q A=a I=i U=u E=e O=o v=b dy=j ty=ch zy=j sy=sh fy=hy kw=k gw=g";

    private static readonly FrozenDictionary<string, byte> Numbers = NumberNamesAndAliases();

    public static bool IsVowel(int phone) => phone is >= A and <= O;

    public static bool IsConsonant(int phone) => phone > Geminate;

    /// <summary>It may be devoiced or swallowed.</summary>
    public static bool IsWeak(int phone) =>
        phone < Count && Names[phone] is "i" or "u" or "q" or "h" or "y" or "w" or "N";

    public static string Name(int phone) => Names[phone];

    public static string Spell(IEnumerable<byte> phones) => string.Join(' ', phones.Select(phone => Names[phone]));

    /// <summary>Space-separated phones, without pauses, and with a long vowel as one phone however it is written.</summary>
    public static byte[] Parse(ReadOnlySpan<char> text)
    {
        var lookup = Numbers.GetAlternateLookup<ReadOnlySpan<char>>();
        var phones = new List<byte>(text.Length / 2 + 1);
        foreach (Range range in text.SplitAny(" \u3000\u00A0"))
        {
            ReadOnlySpan<char> name = text[range].TrimEnd(':');
            if (name.IsEmpty)
            {
                continue;
            }

            if (!lookup.TryGetValue(name, out byte phone))
            {
                throw new BadInputException(
                    $"'{name[..Math.Min(name.Length, 20)]}' is not a phone; the phones are {string.Join(' ', Names)}"
                );
            }

            if (phone != Silence && (phones.Count == 0 || phones[^1] != phone))
            {
                phones.Add(phone);
            }
        }

        return [.. phones];
    }

    private static FrozenDictionary<string, byte> NumberNamesAndAliases()
    {
        Dictionary<string, byte> numbers = Names.Index().ToDictionary(name => name.Item, name => (byte)name.Index);
        foreach (string alias in Aliases.Split(' '))
        {
            string[] sides = alias.Split('=');
            numbers.Add(sides[0], numbers[sides[1]]);
        }

        return numbers.ToFrozenDictionary();
    }
}
