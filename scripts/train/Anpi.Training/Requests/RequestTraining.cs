using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>Makes <c>requests.json</c> from the recogniser's real output for the simulated requests.</summary>
internal static class RequestTraining
{
    private const int NearFrames = 6,
        BareOneIn = 3;

    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        RequestModel fitted = Fit(Load(simulated, model), withProsody: true);
        fitted.Save(Path.Combine(project, "device/model/requests.json"));
    }

    /// <summary>The training requests, and some of the simulation's bare questions, which are a name whatever they sound like.</summary>
    public static HeardRequest[] Load(string simulated, AcousticModel model) =>
        [
            .. RequestList
                .Read(Path.Combine(simulated, "requests"))
                .Where(request => request.Set == RequestList.Training)
                .Concat(
                    Directory
                        .GetDirectories(simulated)
                        .Order()
                        .Where(suite => File.Exists(Path.Combine(suite, "queries.tsv")))
                        .SelectMany(suite => Suite.Read(suite, "queries.tsv").Asked)
                        .Where(asked => asked.Text is null)
                        .Where((_, n) => n % BareOneIn == 0)
                        .Select(asked => new SpokenRequest(
                            "bare",
                            asked.Path,
                            [(Term.Name(asked.Words, Term.Spelled), Category.Person)]
                        ))
                )
                .AsParallel()
                .AsOrdered()
                .Select(request => HeardRequest.Of(request, model))
                .Where(heard => heard.Slots.Length > 0),
        ];

    /// <summary>The CRF labels both passes, so it is fitted on the first, and then again on both.</summary>
    public static RequestModel Fit(HeardRequest[] requests, bool withProsody)
    {
        var model = new RequestModel(
            withProsody ? Connection(requests) : null,
            new Crf([], [.. Enumerable.Repeat(new double[4], 4)])
        );
        foreach (bool adapts in new[] { false, true })
        {
            using var parsers = new ThreadLocal<RequestParser>(() => new RequestParser(model) { Adapts = adapts });
            model = model with
            {
                Categories = CrfTraining.Fit(
                    [
                        .. requests
                            .AsParallel()
                            .AsOrdered()
                            .SelectMany(heard =>
                                parsers.Value!.Parse(heard.Slots, heard.Contour, null) is var parse
                                    ? new[] { parse.FirstPass, parse.Words }
                                        .Distinct()
                                        .Select(words => (WordFeatures.Of(words, parse.Prosody), heard.Labels(words)))
                                    : []
                            ),
                    ],
                    labels: 4
                ),
            };
        }

        return model;
    }

    /// <summary>
    /// Komatsu's section 3.4. Each constraint is that a joint where a filler ends or a keyword begins is weaker than one inside a
    /// keyword. No weights meet them all, so those that come nearest are taken. Zero is then put between the two kinds of joint.
    /// </summary>
    private static double[] Connection(HeardRequest[] requests)
    {
        (Joint[] Between, Joint[] Inside)[] joints =
        [
            .. requests.Select(heard =>
            {
                int[] likely = [.. Enumerable.Range(0, heard.Slots.Length).Where(slot => heard.Slots[slot].IsLikely)];
                (long From, long To)[] edges =
                [
                    .. likely
                        .Zip(likely.Skip(1))
                        .Where(pair =>
                            heard.WordAt[pair.First] != heard.WordAt[pair.Second]
                            && (
                                heard.Request.Words[heard.WordAt[pair.First]].Term.Class is "フィラー" or "感動詞"
                                || (
                                    heard.CategoryAt(pair.Second) != Category.Other
                                    && heard.CategoryAt(pair.First) != heard.CategoryAt(pair.Second)
                                )
                            )
                        )
                        .Select(pair => (heard.Slots[pair.First].Frame, heard.Slots[pair.Second].Frame)),
                ];
                bool IsInside(Joint joint) =>
                    likely.Where(slot => Math.Abs(heard.Slots[slot].Frame - joint.Frame) <= NearFrames).ToArray()
                        is { Length: > 1 } near
                    && near.All(slot =>
                        heard.CategoryAt(slot) != Category.Other && heard.CategoryAt(slot) == heard.CategoryAt(near[0])
                    );
                return (
                    heard
                        .Contour.Joints.Where(joint =>
                            edges.Any(edge => joint.Frame >= edge.From && joint.Frame <= edge.To + 1)
                        )
                        .ToArray(),
                    heard.Contour.Joints.Where(IsInside).ToArray()
                );
            }),
        ];
        (double[] Difference, bool)[] constraints =
        [
            .. from sentence in joints
            from weak in sentence.Between
            from strong in sentence.Inside
            select (strong.Terms.Zip(weak.Terms, (a, b) => a - b).ToArray(), true),
        ];
        double[] weights = [.. Fitting.Regression(constraints).Weights, 0];
        double[] line = Fitting
            .Regression([
                .. joints.SelectMany(sentence =>
                    sentence
                        .Between.Concat(sentence.Inside)
                        .Select(joint => (new[] { Prosody.Rate(joint, weights), 1 }, sentence.Inside.Contains(joint)))
                ),
            ])
            .Weights;
        double met = constraints.Average(constraint => Logistic.Of(weights, constraint.Difference) > 0.5 ? 1.0 : 0);
        Console.WriteLine($"The connection rate meets {met:P0} of {constraints.Length} constraints");
        return [.. weights[..^1], Math.Round(line[1] / line[0], 4)];
    }
}
