using System.Runtime.CompilerServices;
using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>
/// Phone slots as bytes, 4 to 14 each. A slot is its distance in frames from the one before (7-bit
/// groups), a byte holding its number of guesses and its length probability, and a phone and a level for each guess.
/// </summary>
public static class Posteriorgram
{
    private const int LengthSteps = 30,
        CountBits = 3;

    // A level is a log-odds in sixteenths of a nat around 128, which keeps probabilities near 1 as well as near 0.
    private static readonly float[] Probabilities =
    [
        .. Enumerable.Range(0, 256).Select(level => 1 / (1 + MathF.Exp((128 - level) / 16f))),
    ];

    public static byte[] Encode(IEnumerable<PhoneSlot> slots, long firstFrame)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (PhoneSlot slot in slots)
        {
            writer.Write7BitEncodedInt64(slot.Frame - firstFrame);
            writer.Write((byte)((int)MathF.Round(slot.Long * LengthSteps) << CountBits | slot.Guesses.Length));
            foreach ((byte phone, float probability) in slot.Guesses)
            {
                writer.Write(phone);
                writer.Write(
                    (byte)
                        Math.Clamp(
                            MathF.Round(128 + 16 * MathF.Log(probability / Math.Max(1e-6f, 1 - probability))),
                            0,
                            255
                        )
                );
            }

            firstFrame = slot.Frame;
        }

        return bytes.ToArray();
    }

    public static PhoneSlot[] Decode(ReadOnlySpan<byte> bytes, long firstFrame)
    {
        var list = new SlotList();
        Decode(bytes, firstFrame, list);
        return [.. list.Slots];
    }

    /// <exception cref="DamagedDatabaseException">The bytes are not slots.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(ReadOnlySpan<byte> bytes, long firstFrame, ISlotSink sink)
    {
        Span<Guess> guesses = stackalloc Guess[1 << CountBits];
        while (!bytes.IsEmpty)
        {
            for (int shift = 0, group = 0x80; group >= 0x80; shift += 7)
            {
                group = Next(ref bytes);
                firstFrame += (long)(group & 0x7F) << shift;
            }

            int header = Next(ref bytes),
                count = header % (1 << CountBits);
            for (int n = 0; n < count; n++)
            {
                guesses[n] = new Guess(
                    Next(ref bytes) is > 0 and < Phones.Count and byte phone ? phone : throw Damaged(),
                    Probabilities[Next(ref bytes)]
                );
            }

            sink.Add(
                firstFrame,
                count > 0 ? guesses[..count] : throw Damaged(),
                Math.Min(1, (float)(header >> CountBits) / LengthSteps)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Next(ref ReadOnlySpan<byte> bytes)
    {
        byte next = bytes.IsEmpty ? throw Damaged() : bytes[0];
        bytes = bytes[1..];
        return next;
    }

    private static DamagedDatabaseException Damaged() => new("a message's posteriors are damaged");

    private sealed class SlotList : ISlotSink
    {
        public List<PhoneSlot> Slots { get; } = [];

        public void Add(long frame, ReadOnlySpan<Guess> guesses, float isLong) =>
            Slots.Add(new PhoneSlot(frame, [.. guesses], isLong));
    }
}
