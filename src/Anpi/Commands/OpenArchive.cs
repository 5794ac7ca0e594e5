using System.CommandLine;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>The archive that <c>--data</c> names, open for the length of a command.</summary>
internal sealed class OpenArchive : IDisposable
{
    /// <param name="onlyReads">The command writes nothing to the database, so it works on a full or read-only card.</param>
    public OpenArchive(ParseResult arguments, bool onlyReads = false)
    {
        Data = DataFolder.Open(arguments.GetValue(Options.Data)!);
        Database = onlyReads ? Database.ToRead(Data.Database) : new Database(Data.Database);
    }

    public DataFolder Data { get; }

    public Database Database { get; }

    public AcousticModel Model { get; } = new();

    public SearchLimits Limits { get; init; } = new();

    public LatestText Latest => field ??= new LatestText(Data);

    public Searcher Searcher => field ??= new Searcher(Data, Database, Judge, Limits, Latest);

    public RequestReader Reader =>
        field ??= new RequestReader(
            Model,
            Judge,
            new RequestParser(RequestModel.Default),
            Latest,
            new Household(Data, Model, Judge) { Latest = Latest }
        );

    public Messages Messages => new(Database);

    private Judge Judge => field ??= new Judge(Calibration.Default);

    public Question Read(string typed) => Question.Typed(typed, Latest);

    public Question Hear(string path) => Reader.Read(AudioFile.ReadShort(path, Question.MaxSeconds));

    public Answer Search(Question question, int wanted = 0, bool exhaustive = false)
    {
        Moment? now = question.When is null ? null : Clock.Of(Data).Stamp();
        return Searcher.Search(question, wanted, exhaustive, now);
    }

    public void Dispose()
    {
        Model.Dispose();
        Database.Dispose();
    }
}
