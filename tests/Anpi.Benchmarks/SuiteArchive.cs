using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Benchmarks;

/// <summary>A suite's folder, taken in by the product into a temporary archive.</summary>
internal sealed class SuiteArchive : IDisposable
{
    public SuiteArchive(string suite)
    {
        (Said, Asked) = Suite.Read(suite, "queries.tsv");
        string[] files = [.. Said.Select(said => Path.Combine(suite, "archive", said.File)).Distinct()];
        Data = DataFolder.Open(Directory.CreateTempSubdirectory("anpi-bench-").FullName);
        _ = Tool.Anpi([
            "ingest",
            "--data",
            Data.Root,
            .. files.Length == Said.Length ? ["--whole"] : Array.Empty<string>(),
            .. files,
        ]);
        Database = new Database(Data.Database);
        Messages = [.. new Messages(Database).All()];
    }

    public Said[] Said { get; }

    public Asked[] Asked { get; }

    public DataFolder Data { get; }

    public Database Database { get; }

    public Message[] Messages { get; }

    public AcousticModel Model { get; } = new();

    /// <summary>What is stored for a message between its true boundaries.</summary>
    public PhoneSlot[] SlotsOf(Said said) =>
        [
            .. Messages
                .Where(message => message.Source == said.File)
                .SelectMany(message => message.Slots)
                .DistinctBy(slot => slot.Frame)
                .Where(said.Holds),
        ];

    public void Dispose()
    {
        Model.Dispose();
        Database.Dispose();
        Directory.Delete(Data.Root, recursive: true);
    }
}
