using Anpi.Archive;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Benchmarks;

/// <summary>The phone error rate of what the archive stores for a suite with a <c>phones.tsv</c>, ignoring vowel length.</summary>
internal static class PhoneErrors
{
    public static void Run(string suite)
    {
        Dictionary<string, byte[]> said = TabSeparated.Rows(Path.Combine(suite, "phones.tsv"), "id", "speaker").ToDictionary(row => row.Fields[0], row => Phones.Parse(row.Fields[2]));
        string folder = Directory.CreateTempSubdirectory("anpi-bench-").FullName;
        _ = Tool.Anpi(["ingest", "--whole", "--data", folder, .. Directory.GetFiles(Path.Combine(suite, "archive"))]);
        using (var database = new Database(DataFolder.Open(folder).Database))
        {
            Dictionary<string, byte[]> heard = new Messages(database).All().ToDictionary(message => Path.GetFileNameWithoutExtension(message.Source), message => PhoneSlot.BestPhones(message.Slots));
            Console.WriteLine($"{100.0 * said.Sum(clip => EditDistance(clip.Value, heard[clip.Key])) / said.Values.Sum(phones => phones.Length):F1}% phone errors in {said.Count} clips");
        }

        Directory.Delete(folder, recursive: true);
    }

    private static int EditDistance(byte[] a, byte[] b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (byte phone in a)
        {
            for (int j = 1, diagonal = row[0]++; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + (phone == b[j - 1] ? 0 : 1), Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
