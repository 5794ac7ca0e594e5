using System.Text;

namespace Anpi.Tests;

/// <summary>Damages good input as cards, editors and broken recorders do, and in ways that none does.</summary>
internal static class Mutation
{
    private const int HeaderBytes = 64;

    private static readonly long[] Numbers =
    [
        0,
        1,
        -1,
        127,
        128,
        255,
        0x7FFF,
        0xFFFE,
        4000,
        384_000,
        int.MaxValue,
        int.MinValue,
        long.MaxValue,
        long.MinValue,
    ];

    private static readonly string[] Words =
    [
        "null",
        "[null]",
        "[]",
        "{}",
        "\"\"",
        "true",
        "-1",
        "1.5",
        "1e999",
        "NaN",
        "99999999999999999999",
        "\uFFFE",
        "\uFEFF",
        "\0",
        "\t",
        "\r",
        "\n",
        "＝",
        "１",
        "\"",
        "[",
        "#",
        "😀",
    ];

    public static byte[] Of(byte[] original, Random random)
    {
        byte[] bytes = original;
        for (int changes = random.Next(1, 5); changes > 0 && bytes.Length > 0; changes--)
        {
            bytes = Once(bytes, random);
        }

        return bytes;
    }

    private static byte[] Once(byte[] bytes, Random random)
    {
        bool inHeader = random.Next(3) == 0;
        int at = random.Next(inHeader ? Math.Min(HeaderBytes, bytes.Length) : bytes.Length);
        int length = random.Next(1, 1 + Math.Min(bytes.Length - at, 200));
        byte[] number = BitConverter.GetBytes(Numbers[random.Next(Numbers.Length)])[..(1 << random.Next(4))];
        byte[] word = Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]);
        byte[] noise = new byte[length];
        random.NextBytes(noise);
        return random.Next(10) switch
        {
            0 => Replace(bytes, at, 1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
            1 => Replace(bytes, at, 1, noise[..1]),
            2 => Replace(bytes, at, length, noise),
            3 => Replace(bytes, at, number.Length, number),
            4 => Replace(bytes, at, length, []),
            5 => Replace(bytes, at, 0, word),
            6 => bytes[..at],
            7 => [.. bytes[..at], .. bytes[(random.Next(2) * random.Next(bytes.Length))..]],
            _ => ReplaceValue(bytes, at, word),
        };
    }

    /// <summary>Keeps the syntax of JSON or a table whole, so that the damage gets past it.</summary>
    private static byte[] ReplaceValue(byte[] bytes, int from, byte[] word)
    {
        int start = from + 1 + bytes.AsSpan(from).IndexOfAny(":[=\t"u8);
        int length = Math.Max(0, bytes.AsSpan(start).IndexOfAny(",]}\t\n"u8));
        return Replace(bytes, start, length, word);
    }

    private static byte[] Replace(byte[] bytes, int at, int length, byte[] with) =>
        [.. bytes[..at], .. with, .. bytes[Math.Min(bytes.Length, at + length)..]];
}
