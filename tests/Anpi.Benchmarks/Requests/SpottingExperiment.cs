using Anpi.Archive;
using Anpi.Audio;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>Komatsu's experiment through the watch list: ten surnames enrolled once by voice, and one more typed that is made of parts of two.</summary>
internal static class SpottingExperiment
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, (float[], Question)> Heard = [];

    /// <param name="purpose">"test" or "tuning". The other's surnames are the strangers.</param>
    public static void Run(string simulated, string purpose, double radius)
    {
        using var model = new AcousticModel();
        (string root, var judge) = (Path.Combine(simulated, "requests/spotting"), new Judge(Calibration.Default));
        var reader = new RequestReader(model, judge, new RequestParser(RequestModel.Default));
        List<(string Room, string Kind, bool First, bool Accepted)> outcomes = [];
        foreach (string speaker in Directory.GetDirectories(Path.Combine(root, purpose)))
        {
            var data = DataFolder.Open(Directory.CreateTempSubdirectory("anpi-bench-").FullName);
            static string NameOf(string path) => Path.GetFileNameWithoutExtension(path).Split('-')[0];
            string[] enrolled = Directory.GetFiles(Path.Combine(speaker, "enrolled"));
            string unenrolled = Directory
                .GetFiles(Path.Combine(speaker, "quiet"))
                .Select(NameOf)
                .Except(enrolled.Select(NameOf))
                .Single();
            Array.ForEach(enrolled, path =>
                new WatchList(data).Add(NameOf(path), AudioFile.ReadShort(path, 10), new Bookmark(0, 0, 0), [])
            );
            new WatchList(data).Add(unenrolled, null, new Bookmark(0, 0, 0), []);
            var household = new Household(data, model, judge, radius);
            foreach (
                string path in Directory
                    .GetDirectories(root)
                    .SelectMany(set =>
                        Directory.GetFiles(
                            Path.Combine(set, Path.GetFileName(speaker)),
                            "*-?.wav",
                            SearchOption.AllDirectories
                        )
                    )
            )
            {
                (float[] sound, Question question) = Heard.GetOrAdd(path, _ =>
                    AudioFile.ReadShort(path, 10) is var samples ? (samples, reader.Read(samples)) : default
                );
                (Familiar? familiar, bool isStranger) = (
                    household.Spot(sound, question),
                    !path.StartsWith(speaker, StringComparison.Ordinal)
                );
                outcomes.Add(
                    (
                        Path.GetFileName(Path.GetDirectoryName(path))!,
                        isStranger ? "Not watched"
                        : NameOf(path) == unenrolled ? "From parts"
                        : "Enrolled",
                        household.Rank(sound, question.Request?.Prosody)[0].Watch.Name == NameOf(path),
                        isStranger ? familiar is not null : familiar?.Watch.Name == NameOf(path)
                    )
                );
            }

            Directory.Delete(data.Root, recursive: true);
        }

        Console.WriteLine(
            $"| Surnames (radius {radius}) | Room | Requests | First | Accepted |\n|---|---|---|---|---|"
        );
        foreach (var group in outcomes.GroupBy(outcome => (outcome.Kind, outcome.Room)).OrderBy(group => group.Key))
        {
            Console.WriteLine(
                $"| {group.Key.Kind} | {group.Key.Room} | {group.Count()} | {Measures.Percent(group, outcome => outcome.First):F1} | {Measures.Percent(group, outcome => outcome.Accepted):F1} |"
            );
        }
    }
}
