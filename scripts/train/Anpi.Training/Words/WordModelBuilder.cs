using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Sentence = (Anpi.Phonetics.Term Term, Anpi.Recognition.Category Category)[];

namespace Anpi.Training;

/// <summary>Makes <c>words.bin</c> from the dictionary, the training transcripts and the project's own phrasing.</summary>
internal static class WordModelBuilder
{
    /// <summary>As in <c>scripts/train/clips.py</c>. Their sentences are for tuning, so no model sees them.</summary>
    public static readonly string[] HeldOut =
    [
        "cv_93544b9aa8",
        "cv_90659c3215",
        "cv_cd51e0b4d9",
        "cv_00a37b424a",
        "cv_4d8a631737",
        "cv_60dd57f540",
    ];

    private const int Broadcasts = 900,
        Requests = 4000,
        OwnTokenFrom = 3;

    // This share of names is spelled out in morae, so that the model expects names that it does not know.
    private const double UnknownNames = 0.1;

    public static string[][] Transcripts(string data) =>
        [.. TabSeparated.Rows(Path.Combine(data, "speech/train.tsv"), "file", "speaker").Select(row => row.Fields)];

    /// <param name="withBaseline">Adds, last, a trigram for requests in which every name is a word of its own, to compare with.</param>
    public static WordModel Build(string data, string project, bool withBaseline = false)
    {
        var random = new Random(1);
        ILookup<bool, string> texts = Transcripts(data)
            .Where(row => !HeldOut.Contains(row[1]))
            .ToLookup(row => row[1].StartsWith("tofugu", StringComparison.Ordinal), row => row[2]);
        Sentence[] Parsed(IEnumerable<string> lines) =>
            [
                .. lines
                    .Distinct()
                    .SelectMany(Term.Sentences)
                    .Select(terms =>
                        terms.Where(term => term.Kana != "").Select(term => (term, Category.Other)).ToArray()
                    ),
            ];
        Sentence[] Made(string file, int count) =>
            new Phrasing(Path.Combine(project, "scripts/language", file), seed: 1) is var phrasing
                ?
                [
                    .. Enumerable
                        .Range(0, count)
                        .SelectMany(_ => SentencesOf(phrasing.Next(), random))
                        .DistinctBy(sentence =>
                            string.Concat(
                                sentence.Select(word => IsName(word.Term) ? word.Term.Class : word.Term.Written)
                            )
                        ),
                ]
                : [];
        (Sentence[] read, Sentence[] broadcasts, Sentence[] requests) = (
            Parsed(texts[false]),
            Made("broadcasts.txt", Broadcasts),
            Made("requests.txt", Requests)
        );

        Dictionary<Term, int> counts = read.Concat(broadcasts)
            .Concat(requests)
            .SelectMany(sentence => sentence.Select(word => word.Term))
            .Where(term => !IsName(term))
            .CountBy(term => term)
            .ToDictionary();
        Term[] own = [.. counts.Where(word => word.Value >= OwnTokenFrom).Select(word => word.Key)];
        Dictionary<string, (Term Term, double Share)[]> classes = Classes(
            counts,
            [.. Parsed(texts[true]).SelectMany(sentence => sentence.Select(word => word.Term))]
        );
        string[] tokens =
        [
            "",
            "<s>",
            "</s>",
            "<unk>",
            .. classes.Keys.Select(WordModel.ClassName),
            .. own.Select(WordModel.TokenName),
        ];
        Dictionary<string, int> numbers = tokens.Index().ToDictionary(token => token.Item, token => token.Index);
        int Token(Term term) =>
            numbers.TryGetValue(WordModel.TokenName(term), out int number)
                ? number
                : numbers[WordModel.ClassName(term.Class)];
        NGram Estimate(IEnumerable<Sentence> sentences, Category? only = null) =>
            NGram.Estimate(
                sentences.Select(sentence =>
                    sentence
                        .Select(word => only is null || word.Category == only ? Token(word.Term) : ~Token(word.Term))
                        .Append(only is null ? NGram.End : ~NGram.End)
                        .ToArray()
                ),
                tokens.Length
            );

        // The short sentences of the transcripts stand for requests that are worded in no foreseen way.
        Sentence[] asked = [.. requests, .. read.Where(sentence => sentence.Length <= 10)];
        NGram[] models =
        [
            Estimate([.. read, .. broadcasts]),
            Estimate(asked),
            .. new[] { Category.Person, Category.Place, Category.Time }.Select(category =>
                Estimate(requests, category)
            ),
            .. withBaseline ? [WithoutClasses(asked, Token, tokens.Length)] : Array.Empty<NGram>(),
        ];
        Headword[] words =
        [
            .. own.Select(term => (Term: term, Share: 1.0))
                .Concat(classes.Values.SelectMany(members => members))
                .Select(word =>
                    Token(word.Term) is var token
                        ? new Headword(
                            word.Term.Written,
                            word.Term.Kana,
                            token,
                            (float)Math.Log(word.Share),
                            (float)Math.Log(word.Share) + models[..2].Max(model => model.LogProbability(0, 0, token))
                        )
                        : null!
                ),
        ];
        Dictionary<int, int> members = words.CountBy(word => word.Token).ToDictionary();
        return new WordModel(
            tokens,
            MappedArrayFile.Of(tokens.Select((_, token) => members.GetValueOrDefault(token))),
            Lexicon.Of(words),
            models
        );
    }

    /// <summary>The names that are asked for are hardly ever those of the text, so what is left of them is their class's share of the unigrams.</summary>
    private static NGram WithoutClasses(Sentence[] sentences, Func<Term, int> token, int tokens)
    {
        Term[] names =
        [
            .. sentences
                .SelectMany(sentence => sentence.Select(word => word.Term))
                .Where(term => IsName(term) && term.Class != Term.Spelled)
                .Distinct(),
        ];
        Dictionary<Term, int> own = names.Index().ToDictionary(name => name.Item, name => tokens + name.Index);
        var model = NGram.Estimate(
            sentences.Select(sentence =>
                sentence.Select(word => own.GetValueOrDefault(word.Term, token(word.Term))).Append(NGram.End).ToArray()
            ),
            tokens + names.Length
        );
        Dictionary<long, double> shares = names
            .GroupBy(token)
            .ToDictionary(
                group => (long)group.Key,
                group => group.Sum(name => Math.Exp(model.LogProbability(0, 0, own[name])))
            );
        return NGram.Of([
            .. model.Entries.Select(entry =>
                shares.TryGetValue(entry.Key, out double share)
                    ? entry with
                    {
                        LogProbability = (float)Math.Log(share),
                    }
                    : entry
            ),
        ]);
    }

    private static bool IsName(Term term) => term.Class is Term.Surname or Term.GivenName or Term.Place or Term.Spelled;

    private static IEnumerable<Term> Spelled(string kana) =>
        System
            .Text.RegularExpressions.Regex.Matches(kana, ".[ャュョァィゥェォ]?ー?")
            .Select(mora => Term.Name(mora.Value, Term.Spelled));

    private static IEnumerable<Sentence> SentencesOf(Phrase phrase, Random random)
    {
        List<(Term, Category)> words = [];
        foreach ((Term? term, Category category) in phrase.Words.Append(default))
        {
            words.AddRange(
                term is null ? []
                : IsName(term) && random.NextDouble() < UnknownNames
                    ? Spelled(term.Kana).Select(mora => (mora, category))
                : [(term, category)]
            );
            if (term is null && words.Count > 0)
            {
                yield return [.. words];
                words.Clear();
            }
        }
    }

    /// <summary>
    /// The words that are no token of their own, with their shares of their class. A third goes by how often the texts have them and the rest by
    /// the dictionary. Of a class's homophones only the likeliest is kept, since no history could make another win.
    /// </summary>
    private static Dictionary<string, (Term, double)[]> Classes(Dictionary<Term, int> counts, HashSet<Term> spoken)
    {
        HashSet<string> common = NaistJdic.Common(),
            used = [.. counts.Keys.Select(term => term.Class)];
        HashSet<string> morae =
        [
            .. Kana.AllMorae,
            .. Kana.AllMorae.Where(mora => mora is not ("ン" or "ッ")).Select(mora => mora + "ー"),
        ];
        IEnumerable<(Term Term, double Weight)> listed = NaistJdic
            .Entries.Where(entry =>
                IsName(entry.Term)
                || (
                    used.Contains(entry.Term.Class)
                    && (
                        common.Contains(entry.Lemma)
                        || spoken.Contains(entry.Term)
                        || entry.Term.Class.StartsWith("名詞-サ変", StringComparison.Ordinal)
                    )
                )
            )
            .Select(entry =>
                (
                    entry.Term,
                    entry.Weight
                        * (
                            spoken.Contains(entry.Term) ? 3
                            : IsName(entry.Term) || common.Contains(entry.Lemma) ? 1
                            : 0.1
                        )
                )
            )
            .Concat(
                NaistJdic
                    .Entries.Where(entry => entry.Term.IsPerson)
                    .SelectMany(entry => Spelled(entry.Term.Kana))
                    .Where(mora => morae.Contains(mora.Kana))
                    .Concat(morae.Select(mora => Term.Name(mora, Term.Spelled)))
                    .Select(mora => (mora, 1.0))
            )
            .Where(entry => counts.GetValueOrDefault(entry.Item1) < OwnTokenFrom);
        static IEnumerable<(Term Term, double Weight)> Normalised(IEnumerable<(Term Term, double Weight)> words) =>
            words
                .GroupBy(word => word.Term.Class)
                .SelectMany(group =>
                    group.Sum(word => word.Weight) is var total
                        ? group.Select(word => (word.Term, word.Weight / total))
                        : []
                );
        return Normalised(
                Normalised(listed)
                    .Concat(
                        Normalised(
                                counts
                                    .Where(word => word.Value < OwnTokenFrom)
                                    .Select(word => (word.Key, 1.0 * word.Value))
                            )
                            .Select(word => (word.Term, word.Weight / 2))
                    )
            )
            .GroupBy(word => (word.Term.Class, Convert.ToHexString(Lexicon.Spellings(word.Term.Kana)[0])))
            .Select(homophones =>
                (
                    homophones.GroupBy(word => word.Term).MaxBy(same => same.Sum(word => word.Weight))!.Key,
                    homophones.Sum(word => word.Weight)
                )
            )
            .GroupBy(word => word.Key.Class)
            .ToDictionary(group => group.Key, group => group.ToArray());
    }
}
