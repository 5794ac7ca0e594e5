using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// The long-term language model. A frequent word is a token of its own, written <c>word/kana/class</c>; every other word is a
/// member of its part of speech, written <c>&lt;class&gt;</c>. Any number of threads may share one.
/// </summary>
public sealed class WordModel
{
    private const string Kind = "anpi words 1";

    private static readonly Lazy<WordModel> ShippedOne = new(() => Load(Shipped.Path("model/words.bin")));

    private readonly MappedArray<int> _members;

    /// <param name="members">For each token, how many words it has.</param>
    internal WordModel(string[] tokens, MappedArray<int> members, Lexicon lexicon, NGram[] models)
    {
        Tokens = tokens;
        _members = members;
        Lexicon = lexicon;
        Models = models;
        Numbers = tokens.Index().ToDictionary(token => token.Item, token => token.Index);
    }

    public static WordModel Default => ShippedOne.Value;

    public IReadOnlyList<string> Tokens { get; }

    public IReadOnlyDictionary<string, int> Numbers { get; }

    public Lexicon Lexicon { get; }

    /// <summary>For broadcasts, then for each <see cref="Category"/> of a request.</summary>
    public NGram[] Models { get; }

    public NGram Broadcast => Models[0];

    public static string TokenName(Term term) => $"{term.Written}/{term.Kana}/{term.Class}";

    public static string ClassName(string wordClass) => $"<{wordClass}>";

    public static WordModel Load(string path)
    {
        var tables = new MappedArrayFile(path, Kind);
        string[] tokens = tables.Next<char>().Items.ToString().Split('\n');
        MappedArray<int> members = tables.Next<int>();
        var lexicon = new Lexicon(tables);
        int modelCount = tables.Next<int>().Items[0];
        var models = new NGram[modelCount];
        for (int n = 0; n < modelCount; n++)
        {
            models[n] = new NGram(tables.Next<NGram.Entry>());
        }

        return new WordModel(tokens, members, lexicon, models);
    }

    public WordModel With(NGram[] models) => new([.. Tokens], _members, Lexicon, models);

    public string ClassOf(int token) =>
        Tokens[token] is ['<', .. var wordClass, '>'] ? wordClass : Tokens[token].Split('/')[^1];

    /// <summary>The word as this model knows it, or null.</summary>
    public Lexicon.Word? Find(Term term)
    {
        foreach (int word in Lexicon.Homophones(term.Kana))
        {
            if (ClassOf(Lexicon.Words[word].Token) != term.Class)
            {
                continue;
            }

            // A name is known by its sound alone.
            if (term.IsPerson || Lexicon.Text(word).Written == term.Written)
            {
                return Lexicon.Words[word];
            }
        }

        return null;
    }

    /// <summary>
    /// An unknown word as Matsui et al. register it. Their equations 3 to 9 give it the mean unigram, back-off weight and
    /// bigrams of the known words of its part of speech. Those words share one token here, so that mean is exactly what
    /// a member with a share of 1 / |G| gets. As in the paper, nothing is normalised again.
    /// </summary>
    public Lexicon.Word Register(Term term)
    {
        int token = Numbers.GetValueOrDefault(ClassName(term.Class), Numbers[ClassName(Term.Noun)]);
        double share = -Math.Log(_members.Items[token]);
        return new Lexicon.Word(TextAt: 0, (ushort)token, (Half)share);
    }

    public void Save(string path)
    {
        var stream = new MemoryStream();
        MappedArrayFile.Write<char>(stream, Kind);
        MappedArrayFile.Write<char>(stream, string.Join('\n', Tokens));
        MappedArrayFile.Write(stream, _members.Items);
        Lexicon.Write(stream);
        MappedArrayFile.Write<int>(stream, [Models.Length]);
        foreach (NGram model in Models)
        {
            model.Write(stream);
        }

        Folder.ReplaceFile(path, stream.ToArray());
    }
}
