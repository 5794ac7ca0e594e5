using System.Globalization;
using Anpi.Files;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>The text format that other language-model tools share. Its logarithms are to base 10.</summary>
internal static class Arpa
{
    public static void Write(TextWriter writer, NGram model, IReadOnlyList<string> tokens)
    {
        IGrouping<int, NGram.Entry>[] orders =
        [
            .. model.Entries.OrderBy(entry => entry.Key).GroupBy(entry => entry.Tokens().Length),
        ];
        writer.Write("\\data\\\n");
        foreach (IGrouping<int, NGram.Entry> order in orders)
        {
            writer.Write($"ngram {order.Key}={order.Count()}\n");
        }

        foreach (IGrouping<int, NGram.Entry> order in orders)
        {
            writer.Write($"\n\\{order.Key}-grams:\n");
            foreach (NGram.Entry entry in order)
            {
                string words = string.Join(' ', entry.Tokens().Select(token => tokens[token]));
                string backOff = entry.BackOff == 0 ? "" : "\t" + FormatLog(entry.BackOff);
                writer.Write($"{FormatLog(entry.LogProbability)}\t{words}{backOff}\n");
            }
        }

        writer.Write("\n\\end\\\n");
    }

    public static NGram Read(string path, IReadOnlyDictionary<string, int> tokens)
    {
        Dictionary<long, NGram.Entry> entries = [];
        int order = 0;
        foreach ((int number, string text) in TextFile.Lines(path))
        {
            string[] fields = text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (fields is [@"\end\"])
            {
                return NGram.Of(entries.Values);
            }

            try
            {
                if (fields is [['\\', char digit, '-', ..]])
                {
                    order = ParseOrder(digit);
                }
                else if (order > 0 && fields.Length > 0)
                {
                    NGram.Entry entry = ParseEntry(fields, order, tokens);
                    entries[entry.Key] = entry;
                }
            }
            catch (BadInputException error)
            {
                throw new BadInputException($"{path}, line {number}: {error.Message}", error);
            }
        }

        throw new BadInputException($@"{path}: the file stops before its \end\ line");
    }

    private static string FormatLog(float log)
    {
        double base10 = log == NGram.Impossible ? log : log / Math.Log(10);
        return base10.ToString("0.######", CultureInfo.InvariantCulture);
    }

    private static float ParseLog(string field) =>
        float.TryParse(field, CultureInfo.InvariantCulture, out float log)
            ? Math.Max(NGram.Impossible, log * MathF.Log(10))
            : throw new BadInputException($"'{field}' is not a number");

    private static int ParseOrder(char digit) =>
        digit is >= '1' and <= '3'
            ? digit - '0'
            : throw new BadInputException("only unigrams, bigrams and trigrams can be read");

    private static NGram.Entry ParseEntry(string[] fields, int order, IReadOnlyDictionary<string, int> tokens)
    {
        bool hasBackOff = fields.Length == order + 2;
        if (fields.Length != order + 1 && !hasBackOff)
        {
            throw new BadInputException($"expected a probability, {order} token(s) and perhaps a back-off weight");
        }

        int IdOf(string name) =>
            tokens.TryGetValue(name, out int id)
                ? id
                : throw new BadInputException($"'{name}' is not in the vocabulary");

        // A shorter n-gram is padded in front with token 0.
        int[] ids = [0, 0, .. fields[1..(order + 1)].Select(IdOf)];
        long key = NGram.Key(ids[^3], ids[^2], ids[^1]);
        return new NGram.Entry(key, ParseLog(fields[0]), hasBackOff ? ParseLog(fields[^1]) : 0);
    }
}
