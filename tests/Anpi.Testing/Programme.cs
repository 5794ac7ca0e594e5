using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Testing;

/// <summary>Broadcasts as a sure recogniser would hear them, for tests of their shape.</summary>
internal static class Programme
{
    public const string Sheltered = "みなとしょーがっこーにひなんしているかたのおなまえです";
    public const string Missing = "つぎにれんらくがとれていないかたのおなまえです";

    private static readonly string[] People =
        "おかべあきら にしだとーる はらだゆーじ すぎやまなおみ たけうちまもる いしかわはるみ もりもとさとし".Split(' ');

    /// <param name="script">Kana, and the pauses between them in seconds.</param>
    public static PhoneSlot[] Read(params object[] script)
    {
        List<PhoneSlot> slots = [];
        double atSeconds = 1;
        foreach (object part in script)
        {
            if (part is string kana)
            {
                slots.AddRange(Sample.Said(kana, atSeconds));
                atSeconds = slots[^1].Frame / 50.0 + 0.1;
            }
            else
            {
                atSeconds += (double)part;
            }
        }

        return [.. slots];
    }

    /// <summary>A part of a script: names, each followed by an ending and a pause.</summary>
    public static object[] Names(int count, string ending = "さん", double pause = 0.7) =>
        [.. Enumerable.Range(0, count).SelectMany(n => new object[] { People[n % People.Length] + ending, pause })];

    public static MessageSplitter Splitter(long resume = 0, SplitterState? state = null)
    {
        var decoder = new WordDecoder();
        Word[] WordsIn(PhoneSlot[] slots) => decoder.Decode(slots, Language.OfBroadcasts());
        return new MessageSplitter(ProgrammeModel.Default, resume, state ?? SplitterState.Start, WordsIn);
    }

    public static List<Passage> Split(PhoneSlot[] slots, long resume = 0, SplitterState? state = null)
    {
        MessageSplitter splitter = Splitter(resume, state);
        return [.. splitter.Push(slots, 0), .. splitter.Finish(int.MaxValue)];
    }

    /// <summary>Stores a script as a recording that has been recognised, though its folder holds no sound.</summary>
    public static long Air(this Scratch scratch, params object[] script)
    {
        List<Passage> passages = Split(Read(script));
        long id = Intake.Begin(scratch.Data).Id;
        var progress = new Progress(id, RecordingKind.File, $"tape{id}", Indexer.ModelsOf(Sample.Model));
        scratch.Database.Write(() =>
        {
            (progress with { Complete = true, EndMs = passages[^1].Range.EndMs }).Save(scratch.Database);
            new Messages(scratch.Database).Replace(id, fromMs: 0, afterId: 0, passages);
        });
        return id;
    }
}
