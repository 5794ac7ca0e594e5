using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Benchmarks;

/// <summary>Phone error rates on a suite with a <c>phones.tsv</c>, ignoring vowel length.</summary>
internal static class PhoneErrors
{
    public static void Run(string suite)
    {
        Dictionary<string, byte[]> said = TabSeparated
            .Rows(Path.Combine(suite, "phones.tsv"), "id", "speaker")
            .ToDictionary(row => row.Fields[0], row => Phones.Parse(row.Fields[2]));
        using var archive = new SuiteArchive(suite);
        var decoder = new WordDecoder();
        void Print(string what, Func<Said, byte[]> heard) =>
            Console.WriteLine(
                $"{100.0 * archive.Said.Sum(clip => Measures.EditDistance(said[clip.Id], heard(clip))) / said.Values.Sum(phones => phones.Length):F1}% phone errors {what}"
            );
        Print("from the files as they are", clip =>
            PhoneSlot.BestPhones(
                Recogniser.Recognise(
                    archive.Model,
                    Sound.Join(AudioFile.Read(Path.Combine(suite, "archive", clip.File)))
                )
            )
        );
        Print("in the archive's phone transcript", clip => PhoneSlot.BestPhones(archive.SlotsOf(clip)));
        Print("in the archive's word transcript", clip =>
            Word.Phones(decoder.Decode(archive.SlotsOf(clip), Language.OfBroadcasts()))
        );
    }
}
