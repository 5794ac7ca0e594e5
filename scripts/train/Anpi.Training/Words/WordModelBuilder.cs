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

    private const int MadeUpBroadcasts = 900;
    private const int MadeUpProgrammeItems = 400;
    private const int MadeUpRequests = 4000;
    private const int ShortSentenceWords = 10;

    // This share of names is spelled out in morae, so that the model expects names that it does not know.
    private const double UnknownNames = 0.1;

    public static string[][] Transcripts(string data) =>
        [.. TabSeparated.Rows(Path.Combine(data, "speech/train.tsv"), "file", "speaker").Select(row => row.Fields)];

    /// <param name="withBaseline">Adds, last, a trigram for requests in which every name is a word of its own, to compare with.</param>
    public static WordModel Build(string data, string project, bool withBaseline = false)
    {
        string[][] rows = [.. Transcripts(data).Where(row => !HeldOut.Contains(row[1]))];
        static bool IsVocabularyList(string[] row) => row[1].StartsWith("tofugu", StringComparison.Ordinal);
        Sentence[] read = Parsed(rows.Where(row => !IsVocabularyList(row)));
        Sentence[] vocabularyList = Parsed(rows.Where(IsVocabularyList));

        var random = new Random(1);
        Sentence[] broadcasts =
        [
            .. MadeUp(project, "broadcasts.txt", MadeUpBroadcasts, random),
            .. MadeUp(project, "programme.txt", MadeUpProgrammeItems, random),
        ];
        Sentence[] requests = MadeUp(project, "requests.txt", MadeUpRequests, random);

        Dictionary<Term, int> counts = TermsIn([.. read, .. broadcasts, .. requests])
            .Where(term => !WordClasses.IsName(term))
            .CountBy(term => term)
            .ToDictionary();
        Term[] own = [.. counts.Where(word => word.Value >= WordClasses.OwnTokenFrom).Select(word => word.Key)];
        Dictionary<string, (Term Term, double Share)[]> classes = WordClasses.Of(counts, [.. TermsIn(vocabularyList)]);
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
            NGram.Estimate(sentences.Select(sentence => Encoded(sentence, Token, only)), tokens.Length);

        // The short sentences of the transcripts stand for requests that are worded in no foreseen way.
        Sentence[] asked = [.. requests, .. read.Where(sentence => sentence.Length <= ShortSentenceWords)];
        NGram[] general = [Estimate([.. read, .. broadcasts]), Estimate(asked)];
        NGram[] models =
        [
            .. general,
            Estimate(requests, Category.Person),
            Estimate(requests, Category.Place),
            Estimate(requests, Category.Time),
        ];
        if (withBaseline)
        {
            models = [.. models, WithoutClasses(asked, Token, tokens.Length)];
        }

        Headword[] words =
        [
            .. own.Select(term => (Term: term, Share: 1.0))
                .Concat(classes.Values.SelectMany(members => members))
                .Select(word => ToHeadword(word.Term, word.Share, Token(word.Term), general)),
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
            .. TermsIn(sentences).Where(term => WordClasses.IsName(term) && term.Class != Term.Spelled).Distinct(),
        ];
        Dictionary<Term, int> own = names.Index().ToDictionary(name => name.Item, name => tokens + name.Index);
        int OwnOrClass(Term term) => own.GetValueOrDefault(term, token(term));
        var model = NGram.Estimate(sentences.Select(sentence => Encoded(sentence, OwnOrClass)), tokens + names.Length);
        Dictionary<long, double> shares = names
            .GroupBy(token)
            .ToDictionary(
                group => (long)group.Key,
                group => group.Sum(name => Math.Exp(model.LogProbability(0, 0, own[name])))
            );
        NGram.Entry WithShare(NGram.Entry entry) =>
            shares.TryGetValue(entry.Key, out double share)
                ? entry with
                {
                    LogProbability = (float)Math.Log(share),
                }
                : entry;
        return NGram.Of([.. model.Entries.Select(WithShare)]);
    }

    /// <summary>A sentence's tokens. For one category's model the others are complemented, which makes them history only.</summary>
    private static int[] Encoded(Sentence sentence, Func<Term, int> token, Category? only = null)
    {
        if (only is null)
        {
            return [.. sentence.Select(word => token(word.Term)), NGram.End];
        }

        return [.. sentence.Select(word => word.Category == only ? token(word.Term) : ~token(word.Term)), ~NGram.End];
    }

    private static Headword ToHeadword(Term term, double share, int token, NGram[] models)
    {
        float logShare = (float)Math.Log(share);
        float bestUnigram = models.Max(model => model.LogProbability(0, 0, token));
        return new Headword(term.Written, term.Kana, token, logShare, logShare + bestUnigram);
    }

    private static IEnumerable<Term> TermsIn(Sentence[] sentences) =>
        sentences.SelectMany(sentence => sentence.Select(word => word.Term));

    /// <summary>The sentences of the transcripts' distinct texts, without the words that have no sound.</summary>
    private static Sentence[] Parsed(IEnumerable<string[]> rows)
    {
        static Sentence Voiced(Term[] terms) =>
            [.. terms.Where(term => term.Kana != "").Select(term => (term, Category.Other))];
        return [.. rows.Select(row => row[2]).Distinct().SelectMany(Term.Sentences).Select(Voiced)];
    }

    /// <summary>Sentences by a file's rules. Those that differ only in their names count once.</summary>
    private static Sentence[] MadeUp(string project, string file, int count, Random random)
    {
        var phrasing = new Phrasing(Path.Combine(project, "scripts/language", file), seed: 1);
        List<Sentence> sentences = [];
        for (int n = 0; n < count; n++)
        {
            sentences.AddRange(SentencesOf(phrasing.Next(), random));
        }

        return [.. sentences.DistinctBy(Wording)];
    }

    private static string Wording(Sentence sentence) =>
        string.Concat(sentence.Select(word => WordClasses.IsName(word.Term) ? word.Term.Class : word.Term.Written));

    private static List<Sentence> SentencesOf(MadeUpText phrase, Random random)
    {
        List<List<(Term, Category)>> sentences =
        [
            [],
        ];
        foreach ((Term? term, Category category) in phrase.Words)
        {
            if (term is null)
            {
                sentences.Add([]);
                continue;
            }

            bool isUnknown = WordClasses.IsName(term) && random.NextDouble() < UnknownNames;
            IEnumerable<Term> words = isUnknown ? WordClasses.Spelled(term.Kana) : [term];
            sentences[^1].AddRange(words.Select(word => (word, category)));
        }

        return [.. sentences.Where(words => words.Count > 0).Select(words => words.ToArray())];
    }
}
