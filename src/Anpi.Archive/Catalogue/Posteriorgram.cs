using System.Runtime.CompilerServices;
using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>
/// Phone slots as bytes, 4 to 14 each. A slot is its distance in frames from the one before (7-bit
/// groups), a byte holding its number of guesses and its length probability, and a phone and a level for each guess.
/// </summary>
public static class Posteriorgram
{
    private const int LengthSteps = 30;
    private const int CountBits = 3;

    // A level is a log-odds in sixteenths of a nat around 128, which keeps probabilities near 1 as well as near 0.
    private static readonly float[] Probabilities =
    [
        .. Enumerable.Range(0, 256).Select(level => 1 / (1 + MathF.Exp((128 - level) / 16f))),
    ];

    public static byte[] Encode(IEnumerable<PhoneSlot> slots, long firstFrame)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        long previousFrame = firstFrame;
        foreach (PhoneSlot slot in slots)
        {
            int lengthStep = (int)MathF.Round(slot.Long * LengthSteps);
            writer.Write7BitEncodedInt64(slot.Frame - previousFrame);
            writer.Write((byte)(lengthStep << CountBits | slot.Guesses.Length));
            foreach ((byte phone, float probability) in slot.Guesses)
            {
                writer.Write(phone);
                writer.Write(LevelOf(probability));
            }

            previousFrame = slot.Frame;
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
        long frame = firstFrame;
        while (!bytes.IsEmpty)
        {
            frame += ReadDistance(ref bytes);
            int header = ReadByte(ref bytes);
            int count = header % (1 << CountBits);
            if (count == 0)
            {
                throw Damaged();
            }

            for (int n = 0; n < count; n++)
            {
                guesses[n] = ReadGuess(ref bytes);
            }

            float isLong = Math.Min(1, (float)(header >> CountBits) / LengthSteps);
            sink.Add(frame, guesses[..count], isLong);
        }
    }

    private static byte LevelOf(float probability)
    {
        float logOdds = MathF.Log(probability / Math.Max(1e-6f, 1 - probability));
        return (byte)Math.Clamp(MathF.Round(128 + 16 * logOdds), 0, 255);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ReadDistance(ref ReadOnlySpan<byte> bytes)
    {
        long frames = 0;
        for (int shift = 0; ; shift += 7)
        {
            int group = ReadByte(ref bytes);
            frames += (long)(group & 0x7F) << shift;
            if (group < 0x80)
            {
                return frames;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Guess ReadGuess(ref ReadOnlySpan<byte> bytes)
    {
        byte phone = ReadByte(ref bytes);
        if (phone is 0 or >= Phones.Count)
        {
            throw Damaged();
        }

        byte level = ReadByte(ref bytes);
        return new Guess(phone, Probabilities[level]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte ReadByte(ref ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            throw Damaged();
        }

        byte next = bytes[0];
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
