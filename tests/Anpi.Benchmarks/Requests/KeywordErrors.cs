using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Benchmarks;

/// <summary>Yamamoto's table 3 on requests whose wordings nothing was trained on. A keyword is right when it sounds right, length aside.</summary>
internal static class KeywordErrors
{
    public static void Run(string data, string simulated, string project)
    {
        using var model = new AcousticModel();
        NGram classless = WordModelBuilder.Build(data, project, withBaseline: true).Models[^1];
        HeardRequest[] requests =
        [
            .. RequestList
                .Read(Path.Combine(simulated, "requests"))
                .Where(request => request.Set == RequestList.Unseen)
                .Select(request => HeardRequest.Of(request, model)),
        ];
        (var parser, var decoder, WordModel words) = (
            new RequestParser(RequestModel.Default),
            new WordDecoder(),
            WordModel.Default
        );
        ParsedRequest[] parses = [.. requests.Select(heard => parser.Parse(heard.Slots, heard.Contour, null))];
        void Print(string method, Func<int, Word[]> recognise)
        {
            (int Keywords, int Wrong, int Others, int OthersWrong)[] counts =
            [
                .. requests.Select((heard, n) => Count(heard, recognise(n))),
            ];
            Console.WriteLine(
                $"| {method} | {100.0 * counts.Sum(count => count.Wrong) / counts.Sum(count => count.Keywords):F1} | {100.0 * counts.Sum(count => count.OthersWrong) / counts.Sum(count => count.Others):F1} |"
            );
        }

        Console.WriteLine("| Language model | Keyword errors | Other words |\n|---|---|---|");
        Print("No adaptation", n => decoder.Decode(requests[n].Slots, new Language(words, [classless])));
        Print("Class trigram (the first pass)", n => parses[n].FirstPass);
        Print("Proposed (the second pass)", n => parses[n].Words);
        Print("Known categories", n =>
            parser.SecondPass(
                requests[n].Slots,
                slot =>
                    [
                        .. Enum.GetValues<Category>()
                            .Select(category => category == requests[n].CategoryAt(slot) ? 1.0 : 0),
                    ],
                null
            )
        );

        var reader = new RequestReader(model, new Judge(Calibration.Default), parser);
        int Misplaced(int n) =>
            reader.Understand(parses[n]).Readings[0].Slots is var name
                ? requests[n]
                    .Slots.Index()
                    .Count(slot =>
                        slot.Item.IsLikely
                        && name.Contains(slot.Item) != (requests[n].CategoryAt(slot.Index) == Category.Person)
                    )
                : 0;
        Console.WriteLine(
            $"The person's stretch is right to two phones in {Measures.Percent(Enumerable.Range(0, requests.Length), n => Misplaced(n) <= 2):F1}% of {requests.Length} requests"
        );
    }

    /// <summary>A true word is right when a recognised word that overlaps it sounds the same.</summary>
    private static (int, int, int, int) Count(HeardRequest heard, Word[] words)
    {
        static string Sound(Term term) => Phones.Spell(PhoneSlot.BestPhones(Kana.Pronounce(term.Kana)));
        ILookup<bool, bool> wrong = heard
            .Request.Words.Index()
            .ToLookup(
                said => said.Item.Category != Category.Other,
                said =>
                    !words.Any(word =>
                        Sound(word.Term) == Sound(said.Item.Term)
                        && heard.WordAt[word.FirstSlot..word.EndSlot].DefaultIfEmpty(said.Index).Contains(said.Index)
                    )
            );
        return (
            wrong[true].Count(),
            wrong[true].Count(isWrong => isWrong),
            wrong[false].Count(),
            wrong[false].Count(isWrong => isWrong)
        );
    }
}
