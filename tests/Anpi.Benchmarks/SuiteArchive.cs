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
        Data = DataFolder.Open(Directory.CreateTempSubdirectory("anpi-bench-").FullName);
        Ingest(suite, Said, Data);
        Database = new Database(Data.Database);
        Messages = [.. new Messages(Database).All()];
    }

    public Said[] Said { get; }

    public Asked[] Asked { get; }

    public DataFolder Data { get; }

    public Database Database { get; }

    public Message[] Messages { get; }

    public AcousticModel Model { get; } = new();

    public static void Ingest(string suite, Said[] all, DataFolder data)
    {
        string[] files = [.. all.Select(said => Path.Combine(suite, "archive", said.File)).Distinct()];
        string[] whole = files.Length == all.Length ? ["--whole"] : [];
        _ = Tool.Anpi(["ingest", "--data", data.Root, .. whole, .. files]);
    }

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
