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
        static string Number(float log) =>
            (log == NGram.Impossible ? log : log / Math.Log(10)).ToString("0.######", CultureInfo.InvariantCulture);
        writer.Write($"\\data\\\n{string.Concat(orders.Select(order => $"ngram {order.Key}={order.Count()}\n"))}");
        foreach (IGrouping<int, NGram.Entry> order in orders)
        {
            writer.Write($"\n\\{order.Key}-grams:\n");
            foreach (NGram.Entry entry in order)
            {
                writer.Write(
                    $"{Number(entry.LogProbability)}\t{string.Join(' ', entry.Tokens().Select(token => tokens[token]))}{(entry.BackOff == 0 ? "" : "\t" + Number(entry.BackOff))}\n"
                );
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
            BadInputException Bad(string cause) => new($"{path}, line {number}: {cause}");
            float Log(string field) =>
                float.TryParse(field, CultureInfo.InvariantCulture, out float log)
                    ? Math.Max(NGram.Impossible, log * MathF.Log(10))
                    : throw Bad($"'{field}' is not a number");
            string[] fields = text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (fields is [@"\end\"])
            {
                return NGram.Of(entries.Values);
            }

            if (fields is [['\\', char digit, '-', ..]])
            {
                order = digit is >= '1' and <= '3'
                    ? digit - '0'
                    : throw Bad("only unigrams, bigrams and trigrams can be read");
            }
            else if (order > 0 && fields.Length > 0)
            {
                int[] ids = fields.Length - order is 1 or 2
                    ?
                    [
                        0,
                        0,
                        .. fields[1..(order + 1)]
                            .Select(name =>
                                tokens.TryGetValue(name, out int id)
                                    ? id
                                    : throw Bad($"'{name}' is not in the vocabulary")
                            ),
                    ]
                    : throw Bad($"expected a probability, {order} token(s) and perhaps a back-off weight");
                long key = NGram.Key(ids[^3], ids[^2], ids[^1]);
                entries[key] = new NGram.Entry(key, Log(fields[0]), fields.Length > order + 1 ? Log(fields[^1]) : 0);
            }
        }

        throw new BadInputException($@"{path}: the file stops before its \end\ line");
    }
}
