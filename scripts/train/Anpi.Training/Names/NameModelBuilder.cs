using System.Text.RegularExpressions;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Training;

/// <summary>Makes <c>names.bin</c> from the lists of names, the dictionary, the training transcripts and the project's own phrasing.</summary>
internal static partial class NameModelBuilder
{
    // Of each part of a name. The rest is for names that are in no list, and they are spelled by a trigram.
    private const double FromLists = 0.78;
    private const double FromDictionary = 0.13;
    private const double NoSurname = 0.02;
    private const double NoGivenName = 0.05;

    private const int SpeechOrder = 5;
    private const int MadeUpItems = 1500;
    private const int DictionaryWords = 12_000;

    // Stands for a name in a text. MeCab never sees it.
    private const char NameMark = '\uE000';

    private static readonly string[] Sexes = ["man", "woman"];
    private static readonly string[] GivenNameLists = ["org", "opti"];
    private static readonly char[] PhonesAndExit =
    [
        .. Enumerable.Range(1, Phones.Count).Select(symbol => (char)symbol),
    ];

    public static NameModel Build(string data, string project)
    {
        Dictionary<string, double> surnames = Mix(Surnames(data), Term.Surname, NoSurname);
        Dictionary<string, double> givenNames = Mix(GivenNames(data), Term.GivenName, NoGivenName);
        return Build(surnames, givenNames, WithLists([.. Texts(data, project).SelectMany(StretchesOf).Distinct()]));
    }

    /// <param name="speech">Each begins with a pause or with <see cref="Automaton.Start"/> for the end of a name.</param>
    public static NameModel Build(
        Dictionary<string, double> surnames,
        Dictionary<string, double> givenNames,
        IEnumerable<string> speech
    )
    {
        var automaton = new Automaton();
        Dictionary<string, int> edges = new()
        {
            [$"{Automaton.Pause}"] = NameModel.AfterPause,
            [$"{Automaton.Start}"] = NameModel.AfterName,
        };
        automaton.AddNGram(
            speech,
            SpeechOrder,
            [Automaton.Pause, .. PhonesAndExit],
            NameModel.SurnameStart,
            leastCount: 3,
            edges
        );
        AddPart(automaton, surnames, NameModel.SurnameStart, NameModel.GivenNameStart);
        AddPart(automaton, givenNames, NameModel.GivenNameStart, NameModel.AfterName);
        return automaton.Finish();
    }

    /// <summary>
    /// Each wording counts once, or the made-up ones would swamp the rest. That leaves too little of the shortest
    /// stretches, of which lists are made, so they are given their shares here.
    /// </summary>
    private static IEnumerable<string> WithLists(string[] stretches)
    {
        string san = Pronunciation.Of(Kana.Pronounce("サン"))[0].Way.Symbols;
        (string Stretch, double Share)[] ofLists =
        [
            ($"{Automaton.Pause}{Automaton.Exit}", 0.3),
            ($"{Automaton.Start}{Automaton.Pause}", 0.4),
            ($"{Automaton.Start}{Automaton.Exit}", 0.03),
            ($"{Automaton.Start}{san}{Automaton.Pause}", 0.4),
            ($"{Automaton.Start}{san}{Automaton.Exit}", 0.03),
        ];
        int WithSameOpening(string stretch) => stretches.Count(other => other[0] == stretch[0]);
        return stretches.Concat(
            ofLists.SelectMany(list =>
                Enumerable.Repeat(list.Stretch, (int)(list.Share * WithSameOpening(list.Stretch)))
            )
        );
    }

    private static void AddPart(Automaton automaton, Dictionary<string, double> names, int root, int exitTo)
    {
        IEnumerable<string> spellings = names
            .Keys.Where(name => name != "")
            .Select(name => Automaton.Start + name + Automaton.Exit);
        Dictionary<string, int> trigram = automaton.AddNGram(
            spellings,
            order: 3,
            PhonesAndExit,
            exitTo,
            leastCount: 1,
            []
        );
        automaton.AddTree(root, names, trigram[$"{Automaton.Start}"], exitTo);
    }

    /// <summary>A row is a spelling, its population and its reading.</summary>
    private static IEnumerable<(string, double)> Surnames(string data) =>
        Rows(data, "last_name_org.csv").Select(row => (row[2], double.Parse(row[1])));

    /// <summary>
    /// A row is a reading, its romaji and its spellings. A name with many spellings is a common one. The short lists
    /// hold the popular names, which so count twice.
    /// </summary>
    private static IEnumerable<(string, double)> GivenNames(string data) =>
        from sex in Sexes
        from list in GivenNameLists
        from row in Rows(data, $"first_name_{sex}_{list}.csv")
        select (row[0], (double)row[2..].Count(spelling => spelling != ""));

    private static IEnumerable<string[]> Rows(string data, string file) =>
        File.ReadLines(Path.Combine(data, "names", file)).Select(line => line.Split(','));

    private static Dictionary<string, double> Mix(IEnumerable<(string, double)> listed, string wordClass, double empty)
    {
        IEnumerable<(string, double)> inDictionary = NaistJdic
            .Entries.Where(entry => entry.Term.Class == wordClass)
            .Select(entry => (entry.Term.Kana, Math.Sqrt(entry.Weight)));
        return Shares(listed, FromLists)
            .Concat(Shares(inDictionary, FromDictionary))
            .Append(("", empty))
            .GroupBy(name => name.Item1, name => name.Item2)
            .ToDictionary(same => same.Key, same => same.Sum());
    }

    private static IEnumerable<(string, double)> Shares(IEnumerable<(string Kana, double Weight)> names, double total)
    {
        (string Kana, double Weight)[] readable =
        [
            .. names.Where(name => name.Kana.All(Kana.IsKana) && name.Weight > 0),
        ];
        double sum = readable.Sum(name => name.Weight);
        return from name in readable
            from way in Pronunciation.Of(Kana.Pronounce(Kana.Katakana(name.Kana)))
            select (way.Way.Symbols, total * name.Weight / sum * way.Probability);
    }

    /// <summary>Katakana, with 、 for each pause and a mark for each name.</summary>
    private static IEnumerable<string> Texts(string data, string project)
    {
        string Read(string text) =>
            string.Join(
                '、',
                Punctuation()
                    .Split(text)
                    .Select(phrase =>
                        string.Concat(Term.Sentences(phrase).SelectMany(terms => terms).Select(term => term.Kana))
                    )
            );
        IEnumerable<string> MadeUp(string file)
        {
            var phrasing = new Phrasing(Path.Combine(project, "scripts/language", file), seed: 3);
            return Enumerable.Range(0, MadeUpItems).Select(_ => phrasing.NextWithNamesAs(NameMark));
        }

        HashSet<string> common = NaistJdic.Common();
        string[] words =
        [
            .. NaistJdic
                .Entries.Where(entry => common.Contains(entry.Lemma) && !entry.Term.IsPerson)
                .Select(entry => entry.Term.Kana)
                .Distinct(),
        ];
        string[] particles = ["ノ", "ガ", "オ", "ニ", "ワ", "デ", "ト", ""];
        var random = new Random(1);
        string Word() => words[random.Next(words.Length)] + particles[random.Next(particles.Length)];
        return
        [
            .. WordModelBuilder
                .Transcripts(data)
                .Where(row => !WordModelBuilder.HeldOut.Contains(row[1]))
                .Select(row => Read(row[2])),
            .. MadeUp("broadcasts.txt")
                .Concat(MadeUp("programme.txt"))
                .Select(text => string.Join(NameMark, text.Split(NameMark).Select(part => ReadAfterName(part, Read)))),
            .. Enumerable.Range(0, DictionaryWords / 3).Select(_ => Word() + Word() + Word()),
        ];
    }

    /// <summary>By itself さん or へ may be read in another way than after a name, so it is read after a stand-in.</summary>
    private static string ReadAfterName(string text, Func<string, string> read) =>
        read("佐々木" + text)["ササキ".Length..];

    /// <summary>The speech from each pause or name to the next, with a symbol at each end that says which.</summary>
    private static IEnumerable<string> StretchesOf(string text)
    {
        char opening = Automaton.Pause;
        foreach (System.Text.RegularExpressions.Match stretch in Stretch().Matches(text + "、"))
        {
            string symbols = Pronunciation.Of(Kana.Pronounce(stretch.Groups[1].Value))[0].Way.Symbols;
            bool endsAtName = stretch.Value[^1] == NameMark;
            if (symbols != "" || endsAtName || opening != Automaton.Pause)
            {
                yield return opening + symbols + (endsAtName ? Automaton.Exit : Automaton.Pause);
            }

            opening = endsAtName ? Automaton.Start : Automaton.Pause;
        }
    }

    [GeneratedRegex("[、。]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("([^、\uE000]*)[、\uE000]")]
    private static partial Regex Stretch();
}
