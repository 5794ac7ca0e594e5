using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>
/// Fits the connection rate (Komatsu's section 3.4). Each constraint is that a joint where a filler ends or a keyword
/// begins is weaker than one inside a keyword. No weights meet them all, so those that come nearest are taken. Zero is
/// then put between the two kinds of joint.
/// </summary>
internal static class ConnectionFitting
{
    private const int NearFrames = 6;

    /// <returns>A weight for each of <see cref="Joint.Terms"/>, then a constant.</returns>
    public static double[] Fit(HeardRequest[] requests)
    {
        SortedJoints[] sentences = [.. requests.Select(Sort)];
        (double[] Difference, bool)[] constraints =
        [
            .. from sentence in sentences
            from weak in sentence.Between
            from strong in sentence.Inside
            select (strong.Terms.Zip(weak.Terms, (a, b) => a - b).ToArray(), true),
        ];
        double[] weights = Regression.Fit(constraints);
        double constant = Constant(sentences, weights);
        double met = constraints.Average(constraint =>
            Regression.Probability(weights, constraint.Difference) > 0.5 ? 1.0 : 0
        );
        Console.WriteLine($"The connection rate meets {met:P0} of {constraints.Length} constraints");
        return [.. weights, constant];
    }

    /// <summary>What must be added to the rate for a joint at zero to be as likely inside a keyword as between phrases.</summary>
    private static double Constant(SortedJoints[] sentences, double[] weights)
    {
        double[] withoutConstant = [.. weights, 0];
        (double[], bool)[] rows =
        [
            .. from sentence in sentences
            from joint in sentence.Between.Concat(sentence.Inside)
            select (new[] { Prosody.Rate(joint, withoutConstant), 1 }, sentence.Inside.Contains(joint)),
        ];
        double[] line = Regression.Fit(rows);
        return Math.Round(line[1] / line[0], 4);
    }

    private static SortedJoints Sort(HeardRequest heard)
    {
        int[] likely = [.. Enumerable.Range(0, heard.Slots.Length).Where(slot => heard.Slots[slot].IsLikely)];
        (long From, long To)[] edges =
        [
            .. likely
                .Zip(likely.Skip(1))
                .Where(pair => IsPhraseEdge(heard, pair.First, pair.Second))
                .Select(pair => (heard.Slots[pair.First].Frame, heard.Slots[pair.Second].Frame)),
        ];

        bool IsAtEdge(Joint joint) => edges.Any(edge => joint.Frame >= edge.From && joint.Frame <= edge.To + 1);
        Joint[] joints = heard.Contour.Joints;
        return new SortedJoints(
            Between: [.. joints.Where(IsAtEdge)],
            Inside: [.. joints.Where(joint => IsInsideKeyword(heard, likely, joint))]
        );
    }

    private static bool IsPhraseEdge(HeardRequest heard, int before, int after)
    {
        if (heard.WordAt[before] == heard.WordAt[after])
        {
            return false;
        }

        bool endsFiller = heard.Request.Words[heard.WordAt[before]].Term.Class is "フィラー" or "感動詞";
        Category next = heard.CategoryAt(after);
        bool beginsKeyword = next != Category.Other && next != heard.CategoryAt(before);
        return endsFiller || beginsKeyword;
    }

    private static bool IsInsideKeyword(HeardRequest heard, int[] likely, Joint joint)
    {
        Category[] near =
        [
            .. likely
                .Where(slot => Math.Abs(heard.Slots[slot].Frame - joint.Frame) <= NearFrames)
                .Select(heard.CategoryAt),
        ];
        return near.Length > 1 && near[0] != Category.Other && near.All(category => category == near[0]);
    }

    /// <summary>A sentence's joints that lie between phrases, and those inside a keyword.</summary>
    private sealed record SortedJoints(Joint[] Between, Joint[] Inside);
}
