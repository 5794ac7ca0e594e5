using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>A row of <c>phrases.tsv</c>: what an announcer really said between two pauses, and what the net made of it.</summary>
/// <param name="Role">heading, entry, aside, closing, message or talk.</param>
/// <param name="Pause">The kind of pause before it: item, heading, entry, sentence or comma.</param>
/// <param name="Phones">Separated by spaces, with a long vowel written twice.</param>
internal sealed record TruePhrase(string Role, string Pause, string Phones, long Start, long End, PhoneSlot[] Slots);

/// <summary>A folder that <c>scripts/train/simulate.py</c> made. What the net hears in its sounds is kept beside them.</summary>
internal sealed record SimulatedSuite(string Folder)
{
    // A phone's peak may lie a little outside its phrase.
    private const int SlackFrames = 4;

    public string Name => Path.GetFileName(Folder);

    /// <summary>It is for measuring, and nothing is fitted on it.</summary>
    public bool IsHeldOut => Name.EndsWith('0');

    public string[] Tapes =>
        [.. Directory.GetFiles(Path.Combine(Folder, "archive"), "*.wav").Order(StringComparer.Ordinal)];

    /// <summary>The finished suites whose names begin with any of these words.</summary>
    public static SimulatedSuite[] In(string simulated, params string[] kinds) =>
        [
            .. kinds
                .SelectMany(kind => Directory.GetDirectories(simulated, kind + "?").Order(StringComparer.Ordinal))
                .Where(folder => File.Exists(Path.Combine(folder, "queries.tsv")))
                .Select(folder => new SimulatedSuite(folder)),
        ];

    public static void HearAll(string simulated)
    {
        using var model = new AcousticModel();
        IEnumerable<string> sounds = In(simulated, "*")
            .SelectMany(suite => Directory.GetFiles(suite.Folder, "*.wav", SearchOption.AllDirectories));
        var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(sounds, options, wav => Hear(wav, model));
    }

    /// <summary>A sound's slots, as precise as the archive stores them.</summary>
    public static PhoneSlot[] Hear(string wav, AcousticModel model)
    {
        string kept = Path.ChangeExtension(wav, model.Identity);
        if (!File.Exists(kept))
        {
            PhoneSlot[] slots = Recogniser.Recognise(model, Sound.Join(AudioFile.Read(wav)));
            File.WriteAllBytes(kept + ".part", Posteriorgram.Encode(slots, 0));
            File.Move(kept + ".part", kept, overwrite: true);
        }

        return Posteriorgram.Decode(File.ReadAllBytes(kept), 0);
    }

    /// <summary>Each tape's phrases, in order.</summary>
    public TruePhrase[][] Phrases(AcousticModel model)
    {
        ILookup<string, string[]> rows = TabSeparated
            .Rows(Path.Combine(Folder, "phrases.tsv"), "file", "start")
            .ToLookup(row => row.Fields[0], row => row.Fields);
        TruePhrase[] Of(string tape)
        {
            PhoneSlot[] slots = Hear(tape, model);
            return [.. rows[Path.GetFileName(tape)].Select(row => ToPhrase(row, slots))];
        }

        return [.. Tapes.AsParallel().AsOrdered().Select(Of)];
    }

    private static TruePhrase ToPhrase(string[] row, PhoneSlot[] tape)
    {
        static long Frame(string seconds) => (long)(1000 * double.Parse(seconds) / PhoneSlot.FrameMs);
        long start = Frame(row[1]);
        long end = Frame(row[2]);
        PhoneSlot[] slots =
        [
            .. tape.Where(slot => slot.Frame >= start - SlackFrames && slot.Frame <= end + SlackFrames),
        ];
        return new TruePhrase(Role: row[3], Pause: row[4], Phones: row[5], start, end, slots);
    }
}
