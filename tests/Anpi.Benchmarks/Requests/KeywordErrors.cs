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
        var parser = new RequestParser(RequestModel.Default);
        var decoder = new WordDecoder();
        ParsedRequest[] parses = [.. requests.Select(heard => parser.Parse(heard.Slots, heard.Contour, null))];
        void Print(string method, Func<int, Word[]> recognise)
        {
            (bool IsKeyword, bool IsWrong)[] words =
            [
                .. requests.SelectMany((heard, n) => Marked(heard, recognise(n))),
            ];
            double keywords = Measures.Percent(words.Where(word => word.IsKeyword), word => word.IsWrong);
            double others = Measures.Percent(words.Where(word => !word.IsKeyword), word => word.IsWrong);
            Console.WriteLine($"| {method} | {keywords:F1} | {others:F1} |");
        }

        Console.WriteLine("| Language model | Keyword errors | Other words |\n|---|---|---|");
        Print("No adaptation", n => decoder.Decode(requests[n].Slots, new Language(WordModel.Default, [classless])));
        Print("Class trigram (the first pass)", n => parses[n].FirstPass);
        Print("Proposed (the second pass)", n => parses[n].Words);
        Print("Known categories", n =>
            parser.SecondPass(requests[n].Slots, slot => Certainly(requests[n].CategoryAt(slot)), adaptation: null)
        );

        var reader = new RequestReader(model, new Judge(Calibration.Default), parser);
        bool IsPlaced(int n) => MisplacedPhones(requests[n], reader.Understand(parses[n])) <= 2;
        double placed = Measures.Percent(Enumerable.Range(0, requests.Length), IsPlaced);
        Console.WriteLine($"The person's stretch is right to two phones in {placed:F1}% of {requests.Length} requests");
    }

    private static double[] Certainly(Category known) =>
        [.. Enum.GetValues<Category>().Select(category => category == known ? 1.0 : 0)];

    /// <summary>The phones that were taken for the person's and are not, or the reverse.</summary>
    private static int MisplacedPhones(HeardRequest heard, Question question)
    {
        PhoneSlot[] name = question.Readings[0].Slots;
        bool IsMisplaced(int at) => name.Contains(heard.Slots[at]) != (heard.CategoryAt(at) == Category.Person);
        return Enumerable.Range(0, heard.Slots.Length).Count(at => heard.Slots[at].IsLikely && IsMisplaced(at));
    }

    /// <summary>A true word is right when a recognised word that overlaps it sounds the same.</summary>
    private static IEnumerable<(bool IsKeyword, bool IsWrong)> Marked(HeardRequest heard, Word[] recognised)
    {
        static string Sound(Term term) => Phones.Spell(PhoneSlot.BestPhones(Kana.Pronounce(term.Kana)));
        foreach ((int n, (Term said, Category category)) in heard.Request.Words.Index())
        {
            bool Overlaps(Word word) =>
                word.FirstSlot == word.EndSlot || heard.WordAt.AsSpan(word.FirstSlot..word.EndSlot).Contains(n);
            bool isRight = recognised.Any(word => Sound(word.Term) == Sound(said) && Overlaps(word));
            yield return (category != Category.Other, !isRight);
        }
    }
}
