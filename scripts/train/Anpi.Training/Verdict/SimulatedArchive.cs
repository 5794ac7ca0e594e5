using Anpi.Archive;
using Anpi.Index;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Training;

/// <summary>A simulated suite's tapes, split, stored and indexed as the product does. It is kept for the next run. For one thread.</summary>
internal sealed class SimulatedArchive : IDisposable
{
    private readonly Database _database;
    private readonly Messages _messages;
    private readonly FirstPass _firstPass;
    private readonly SoundSearch _search;
    private readonly long _firstRecording;

    /// <param name="number">Tells its recordings from those of the archives that are searched with it.</param>
    public SimulatedArchive(DataFolder data, Judge judge, int number)
    {
        _database = new Database(data.Database);
        _messages = new Messages(_database);
        var limits = new SearchLimits(Megabytes: 200);
        _firstPass = new FirstPass(data, _database, limits.CacheBytes);
        _search = new SoundSearch(_database, judge, limits, _firstPass);
        _firstRecording = 1000L * number;
        Hours = Coverage.Searchable(Progress.All(_database).Values) / 3600;
        Names = _messages.Names();
    }

    public double Hours { get; }

    public double Names { get; }

    public static DataFolder Build(SimulatedSuite suite, AcousticModel model)
    {
        string path = Path.Combine(suite.Folder, "stored " + Indexer.ModelsOf(model));
        if (!Directory.Exists(path))
        {
            Console.Error.WriteLine($"Storing {suite.Name}");
            string unfinished = Path.Combine(suite.Folder, $"storing {Environment.ProcessId}");
            Store(suite, DataFolder.Open(unfinished), model);
            Directory.Move(unfinished, path);
        }

        return DataFolder.Open(path);
    }

    /// <summary>The candidates that a search would judge first, best first.</summary>
    public IEnumerable<Match> Matches(PosteriorMatcher[] matchers)
    {
        var never = new Deadline(TimeSpan.MaxValue);
        long[] ids = _database.Read(() =>
            _search.Rescored(
                matchers,
                _firstPass.Run(matchers, Hours, SoundSearch.Candidates, exhaustive: false, never)
            )
        );
        return ids.Select(id => _messages.Find(id)!)
            .Select(message => Match.Best(message with { Recording = _firstRecording + message.Recording }, matchers)!);
    }

    public void Dispose() => _database.Dispose();

    private static void Store(SimulatedSuite suite, DataFolder data, AcousticModel model)
    {
        using var database = new Database(data.Database);
        var messages = new Messages(database);
        var decoder = new WordDecoder();
        foreach ((int number, string tape) in suite.Tapes.Index())
        {
            PhoneSlot[] slots = SimulatedSuite.Hear(tape, model);
            long end = slots[^1].Frame + 1000 / PhoneSlot.FrameMs;
            var splitter = new MessageSplitter(ProgrammeModel.Default, 0, SplitterState.Start, heard =>
                decoder.Decode(heard, Language.OfBroadcasts())
            );
            List<Passage> passages = [.. splitter.Push(slots, 0), .. splitter.Finish(end)];
            var progress = new Progress(
                number + 1,
                RecordingKind.Radio,
                Path.GetFileName(tape),
                Complete: true,
                EndMs: end * PhoneSlot.FrameMs
            );
            database.Write(() =>
            {
                progress.Save(database);
                passages.ForEach(passage => messages.Add(progress.Id, passage));
            });
        }

        new Indexer(data, database, model).Seal();
    }
}
