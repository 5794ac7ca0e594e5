using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;
using Example = ((string Name, double Value)[][] Features, int[] Labels);

namespace Anpi.Training;

/// <summary>Makes <c>requests.json</c> from the recogniser's real output for the simulated requests.</summary>
internal static class RequestTraining
{
    private const int BareOneIn = 3;

    private static readonly int Labels = Enum.GetValues<Category>().Length;

    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        RequestModel fitted = Fit(Load(simulated, model), PaperMethods.All);
        fitted.Save(Path.Combine(project, "device/model/requests.json"));
    }

    /// <summary>The training requests, and some of the simulation's bare questions, which are a name whatever they sound like.</summary>
    public static HeardRequest[] Load(string simulated, AcousticModel model)
    {
        IEnumerable<SpokenRequest> sentences = RequestList
            .Read(Path.Combine(simulated, "requests"))
            .Where(request => request.Set == RequestList.Training);
        return
        [
            .. sentences
                .Concat(BareQuestions(simulated))
                .AsParallel()
                .AsOrdered()
                .Select(request => HeardRequest.Of(request, model))
                .Where(heard => heard.Slots.Length > 0),
        ];
    }

    /// <summary>The CRF labels both passes, so it is fitted on the first, and then again on both.</summary>
    public static RequestModel Fit(HeardRequest[] requests, PaperMethods methods)
    {
        double[] connection = methods.Prosody ? ConnectionFitting.Fit(requests) : [];
        var untrained = new RequestModel(connection, new Crf([], [.. Enumerable.Repeat(new double[Labels], Labels)]));
        RequestModel onFirstPass = Refit(untrained, requests, methods with { SecondPass = false });
        return Refit(onFirstPass, requests, methods);
    }

    private static IEnumerable<SpokenRequest> BareQuestions(string simulated) =>
        Calibrate
            .Suites(simulated, heldOut: false)
            .SelectMany(suite => Suite.Read(suite.Folder, "queries.tsv").Asked)
            .Where(asked => asked.Text is null)
            .Where((_, n) => n % BareOneIn == 0)
            .Select(AsName);

    private static SpokenRequest AsName(Asked asked) =>
        new("bare", asked.Path, [(Term.Name(asked.Words, Term.Spelled), Category.Person)]);

    /// <summary>Fits the CRF anew, on the words that the given model recognises.</summary>
    private static RequestModel Refit(RequestModel model, HeardRequest[] requests, PaperMethods methods)
    {
        using var parsers = new ThreadLocal<RequestParser>(() => new RequestParser(model, methods));
        Example[] examples =
        [
            .. requests.AsParallel().AsOrdered().SelectMany(heard => Examples(heard, parsers.Value!)),
        ];
        return model with { Categories = CrfTraining.Fit(examples, Labels) };
    }

    /// <summary>One for each pass that was run.</summary>
    private static IEnumerable<Example> Examples(HeardRequest heard, RequestParser parser)
    {
        ParsedRequest parse = parser.Parse(heard.Slots, heard.Contour, adaptation: null);
        Word[][] passes = [parse.FirstPass, parse.Words];
        return passes.Distinct().Select(words => (WordFeatures.Of(words, parse.Prosody), heard.Labels(words)));
    }
}
