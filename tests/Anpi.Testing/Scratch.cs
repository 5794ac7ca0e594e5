using Anpi.Archive;
using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Testing;

/// <summary>A temporary folder, with an archive in it once one is asked for.</summary>
internal sealed class Scratch : IDisposable
{
    private Database? _database;

    public string Root { get; } = Directory.CreateTempSubdirectory("anpi-test-").FullName;

    public string DataPath => Path("data");

    public DataFolder Data => field ??= DataFolder.Open(DataPath);

    public Database Database => _database ??= new Database(Data.Database);

    public Message[] Messages =>
        [.. new Messages(Database).All().OrderBy(message => (message.Recording, message.StartMs))];

    /// <summary>What must be the same however an archive came about.</summary>
    public string[] Contents =>
        [
            .. Messages.Select(m =>
                $"{m.Source} {m.StartMs}-{m.EndMs} {Convert.ToHexString(Posteriorgram.Encode(m.Slots, 0))}"
            ),
        ];

    public string Path(string name) => System.IO.Path.Combine(Root, name);

    public string Wav(string name, params float[][] sound)
    {
        WavWriter.Write(Path(name), sound);
        return Path(name);
    }

    public string Text(string name, string text)
    {
        File.WriteAllText(Path(name), text);
        return Path(name);
    }

    public Recording Store(string path) => new Intake(Data).AddAudio(path, whole: false, _ => { }).Recording;

    public Recording Ingest(params float[][] sound)
    {
        Recording recording = Store(Wav("broadcast.wav", sound));
        CatchUp();
        return recording;
    }

    public void CatchUp(AcousticModel? model = null)
    {
        var indexer = new Indexer(Data, Database, model ?? Sample.Model);
        foreach (Recording recording in indexer.Pending().Reverse())
        {
            // The work is done as the steps are enumerated.
            _ = indexer.Steps(recording, wait: true).Count();
        }

        indexer.Seal();
    }

    public Answer Search(string name, SearchLimits? limits = null) =>
        new Searcher(Data, Database, Sample.Judge, limits ?? new()).Search(Question.Typed(name));

    /// <summary>Imports messages given in kana, as one file.</summary>
    public void Import(string source, params IEnumerable<string> messages)
    {
        string Line(string kana, int n)
        {
            string phones = Phones.Spell(PhoneSlot.BestPhones(Sample.Said(kana)));
            return $"{source}\t{10 * n}\t{10 * n + 10}\t{phones}\n";
        }

        string path = Text("import.tsv", string.Concat(messages.Select(Line)));
        new Intake(Data).AddTranscript(path);
        CatchUp();
    }

    public void Disconnect()
    {
        _database?.Dispose();
        _database = null;
    }

    public void Dispose()
    {
        Disconnect();
        Directory.Delete(Root, recursive: true);
    }
}
