using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>A point in a name, such as its beginning, at each boundary between a message's steps.</summary>
/// <param name="Reached">The probability of being at that point, given the steps before the boundary.</param>
/// <param name="Onward">The likelihood of the steps after the boundary from that point on, over their scales.</param>
public sealed record NamePoint(double[] Reached, double[] Onward);

/// <summary>
/// What all the rivals make of a message, whatever name is asked for. With it, one name's likelihood against them all
/// takes a small DP over that name alone. It is five bytes a step when stored.
/// </summary>
/// <param name="Scales">For each step, its likelihood under the name model, given the steps before it.</param>
/// <param name="Begins">For each boundary between steps, the probability that a name begins there, given the steps before it.</param>
/// <param name="Joint">Where a surname meets its given name.</param>
/// <param name="Ends">For each boundary, the likelihood of the steps after it if a name ends there, over their scales.</param>
public sealed record NameMarks(double[] Scales, double[] Begins, NamePoint Joint, double[] Ends)
{
    // A byte is a log in fifths of a nat.
    private const double LevelsPerNat = 5;
    private const int LevelOfOne = 150;

    // A boundary's four marks, and the scale of the step after it.
    private const int BytesPerBoundary = 5;

    // A joint is seldom sure to the step, so each of its boundaries has only part of its probability.
    private const double LeastJoint = 0.1;

    /// <summary>How many names the message is expected to hold. It is stored apart.</summary>
    public double Names { get; init; }

    /// <summary>The marks of those steps of a message that <paramref name="heard"/> has.</summary>
    /// <returns>Null when the bytes are not for a message of that length.</returns>
    public static NameMarks? Decode(byte[] bytes, Likelihoods heard)
    {
        if (bytes.Length != BytesPerBoundary * (heard.StepsInAll + 1))
        {
            return null;
        }

        double[] Column(int column) =>
            [
                .. Enumerable
                    .Range(heard.StepsBefore, heard.Count + 1)
                    .Select(boundary => ValueOf(bytes[BytesPerBoundary * boundary + column])),
            ];
        return new NameMarks(
            Scales: Column(4)[..^1],
            Begins: Column(0),
            new NamePoint(Column(1), Column(2)),
            Ends: Column(3)
        );
    }

    /// <summary>The places among a message's best phones at which a surname may well end.</summary>
    /// <returns>Null when the bytes are not for these slots.</returns>
    public static int[]? Joints(byte[] bytes, PhoneSlot[] slots)
    {
        List<(int? Slot, long Gap)> steps = Likelihoods.StepsOf(slots, isTimed: true, betweenPauses: true);
        if (bytes.Length != BytesPerBoundary * (steps.Count + 1))
        {
            return null;
        }

        double leastLevels = 2 * LevelOfOne + LevelsPerNat * Math.Log(LeastJoint);
        List<int> joints = [];
        int slotsBefore = 0;
        for (int boundary = 0; boundary < steps.Count; boundary++)
        {
            int reached = bytes[BytesPerBoundary * boundary + 1];
            int onward = bytes[BytesPerBoundary * boundary + 2];
            if (reached + onward >= leastLevels)
            {
                joints.Add(PhoneSlot.BestPhones(new ArraySegment<PhoneSlot>(slots, 0, slotsBefore)).Length);
            }

            slotsBefore = steps[boundary].Slot + 1 ?? slotsBefore;
        }

        return [.. joints];
    }

    /// <summary>What rounding takes from the scales is put into the others, so that it does not add up along a name.</summary>
    public byte[] Encode()
    {
        List<byte> bytes = [];
        double drift = 1;
        for (int boundary = 0; boundary <= Scales.Length; boundary++)
        {
            double scale = boundary < Scales.Length ? Scales[boundary] : 1;
            bytes.Add(LevelOf(Begins[boundary] * drift));
            bytes.Add(LevelOf(Joint.Reached[boundary] * drift));
            bytes.Add(LevelOf(Joint.Onward[boundary] / drift));
            bytes.Add(LevelOf(Ends[boundary] / drift));
            bytes.Add(LevelOf(scale * drift));
            drift *= scale / ValueOf(bytes[^1]);
        }

        return [.. bytes];
    }

    private static byte LevelOf(double value) =>
        (byte)Math.Clamp(Math.Round(LevelOfOne + LevelsPerNat * Math.Log(value)), 0, 255);

    private static double ValueOf(byte level) => Math.Exp((level - LevelOfOne) / LevelsPerNat);
}
