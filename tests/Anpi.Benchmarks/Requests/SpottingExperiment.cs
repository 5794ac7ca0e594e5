using Anpi.Archive;
using Anpi.Audio;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>Komatsu's experiment through the watch list: ten surnames enrolled once by voice, and one more typed that is made of parts of two.</summary>
internal static class SpottingExperiment
{
    private const int MaxSeconds = 10;

    // Recognition does not depend on the radius, so it is kept from one run to the next.
    private static readonly Dictionary<string, (float[] Sound, Question Question)> Heard = [];

    /// <param name="purpose">"test" or "tuning". The other's surnames are the strangers.</param>
    public static void Run(string simulated, string purpose, double radius)
    {
        using var model = new AcousticModel();
        string root = Path.Combine(simulated, "requests/spotting");
        var judge = new Judge(Calibration.Default);
        var reader = new RequestReader(model, judge, new RequestParser(RequestModel.Default));
        List<Attempt> attempts = [];
        foreach (string speaker in Directory.GetDirectories(Path.Combine(root, purpose)))
        {
            var data = DataFolder.Open(Directory.CreateTempSubdirectory("anpi-bench-").FullName);
            string typedName = Enrol(speaker, new WatchList(data));
            var household = new Household(data, model, judge, radius);
            foreach (string path in RequestsOf(speaker, root))
            {
                (float[] sound, Question question) = Hear(path, reader);
                Familiar? familiar = household.Spot(sound, question);
                Watch first = household.Rank(sound, question.Request?.Prosody)[0].Word.Watch;
                string name = NameOf(path);
                bool isStranger = !path.StartsWith(speaker, StringComparison.Ordinal);
                string watchedAs = name == typedName ? "From parts" : "Enrolled";
                attempts.Add(
                    new Attempt(
                        Room: Path.GetFileName(Path.GetDirectoryName(path))!,
                        Kind: isStranger ? "Not watched" : watchedAs,
                        First: first.Name == name,
                        Accepted: isStranger ? familiar is not null : familiar?.Watch.Name == name
                    )
                );
            }

            Directory.Delete(data.Root, recursive: true);
        }

        Print(attempts, radius);
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path).Split('-')[0];

    /// <summary>Watches the speaker's surnames by voice, and by typing the one that has no recording.</summary>
    /// <returns>The typed one.</returns>
    private static string Enrol(string speaker, WatchList watches)
    {
        var since = new Bookmark(0, 0, 0);
        string[] enrolled = Directory.GetFiles(Path.Combine(speaker, "enrolled"));
        foreach (string path in enrolled)
        {
            watches.Add(NameOf(path), AudioFile.ReadShort(path, MaxSeconds), since, known: []);
        }

        string[] asked = Directory.GetFiles(Path.Combine(speaker, "quiet"));
        string typedName = asked.Select(NameOf).Except(enrolled.Select(NameOf)).Single();
        watches.Add(typedName, voice: null, since, known: []);
        return typedName;
    }

    private static IEnumerable<string> RequestsOf(string speaker, string root) =>
        Directory
            .GetDirectories(root)
            .Select(set => Path.Combine(set, Path.GetFileName(speaker)))
            .SelectMany(folder => Directory.GetFiles(folder, "*-?.wav", SearchOption.AllDirectories));

    private static (float[] Sound, Question Question) Hear(string path, RequestReader reader)
    {
        if (!Heard.TryGetValue(path, out (float[] Sound, Question Question) heard))
        {
            float[] sound = AudioFile.ReadShort(path, MaxSeconds);
            heard = (sound, reader.Read(sound));
            Heard[path] = heard;
        }

        return heard;
    }

    private static void Print(List<Attempt> attempts, double radius)
    {
        Console.WriteLine(
            $"| Surnames (radius {radius}) | Room | Requests | First | Accepted |\n|---|---|---|---|---|"
        );
        foreach (var group in attempts.GroupBy(attempt => (attempt.Kind, attempt.Room)).OrderBy(group => group.Key))
        {
            double first = Measures.Percent(group, attempt => attempt.First);
            double accepted = Measures.Percent(group, attempt => attempt.Accepted);
            Console.WriteLine(
                $"| {group.Key.Kind} | {group.Key.Room} | {group.Count()} | {first:F1} | {accepted:F1} |"
            );
        }
    }

    /// <param name="First">The surname that was said ranks first.</param>
    /// <param name="Accepted">It was spotted; for a stranger, that any name was.</param>
    private sealed record Attempt(string Room, string Kind, bool First, bool Accepted);
}
