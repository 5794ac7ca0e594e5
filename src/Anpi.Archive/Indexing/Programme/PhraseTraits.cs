using System.Text;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Archive;

/// <summary>What can be told of a phrase by itself. Its names are known only by their class.</summary>
internal sealed class PhraseTraits
{
    /// <summary>Traits with this prefix depend on the wording. Training hides them at times, so that the rest must carry.</summary>
    public const char Lexical = '"';

    private const int LeastNamePhones = 7;
    private const int MaxOutlineLetters = 4;

    private static readonly int[] LengthSteps = [5, 9, 13, 18, 24, 32, 44, 60];

    public PhraseTraits(Phrase phrase)
    {
        byte[] phones = PhoneSlot.BestPhones(phrase.Slots);
        Word[] words = phrase.Words;
        string outline = OutlineOf(words);
        int nameSlots = words.Where(IsNameLike).Sum(word => word.EndSlot - word.FirstSlot);
        double nameShare = (double)nameSlots / phrase.Slots.Length;

        string[] cues = [.. Cues.In(phones, Word.Phones(words))];
        bool speaksOfPeople = cues.Contains("people") && !outline.EndsWith("NT", StringComparison.Ordinal);

        HasSender = cues.Contains("sender");
        HasAddressee = cues.Contains("addressee");
        Tail = Phones.Spell(phones.TakeLast(3));
        EndsInTitle = !speaksOfPeople && (outline.EndsWith('T') || EndsLikeTitle(phones));
        HasName = outline.Contains("NT", StringComparison.Ordinal) || Honorifics.IndexIn(phones) >= LeastNamePhones;
        EndsSentence = outline.EndsWith('V') || EndsLikeSentence(phones);
        IsLikeEntry = !EndsSentence && (EndsInTitle || nameShare > 0.7 || outline.EndsWith('#'));
        IsLikeHeading = EndsSentence || cues.Intersect(["names", "people", "state", "reads"]).Any();
        Ending = (EndsSentence, EndsInTitle) switch
        {
            (true, _) => "sentence",
            (_, true) => "title",
            _ when HasName => "address",
            _ => IsLikeEntry ? "name" : "other",
        };
        Summary =
        [
            $"ends {Ending}",
            $"length {LengthSteps.Count(step => step <= phones.Length)}",
            $"names {(int)(4 * nameShare)}",
            $"like entry {IsLikeEntry}",
            .. cues.Select(cue => $"cue {cue}"),
            $"has name {HasName}, ends sentence {EndsSentence}",
            $"has title {outline.Contains('T')}",
            $"{Lexical}begins as {string.Concat(outline.Take(2))}",
            $"{Lexical}ends as {string.Concat(outline.TakeLast(2))}",
            $"{Lexical}outline {(outline.Length <= MaxOutlineLetters ? outline : "long")}",
            $"{Lexical}tail {Phones.Spell(phones.TakeLast(2))}",
            $"{Lexical}tail {Phones.Spell(phones.TakeLast(4))}",
            $"{Lexical}tail {Phones.Spell(phones.TakeLast(6))}",
            $"{Lexical}head {Phones.Spell(phones.Take(4))}",
            .. words.Where(IsPlainWord).Select(word => $"{Lexical}word {word.Term.Kana}").Distinct(),
        ];
    }

    /// <summary>Its last phones. The entries of a list end alike.</summary>
    public string Tail { get; }

    public bool EndsInTitle { get; }

    /// <summary>It holds a name and a title. お父さん is too short to be taken for one.</summary>
    public bool HasName { get; }

    public bool EndsSentence { get; }

    public bool HasSender { get; }

    public bool HasAddressee { get; }

    public bool IsLikeEntry { get; }

    public bool IsLikeHeading { get; }

    /// <summary>How it ends, in a word.</summary>
    public string Ending { get; }

    /// <summary>The features that it gives to itself and to its neighbours.</summary>
    public string[] Summary { get; }

    private static bool IsNameLike(Word word) => word.Term.IsPerson || word.Term.Class is Term.Spelled or Term.Title;

    private static bool IsPlainWord(Word word) => !IsNameLike(word) && word.Term.Class != Term.Place;

    /// <summary>A narrow band makes タン or ハン of さん, and タマ of さま.</summary>
    private static bool EndsLikeTitle(byte[] phones) =>
        Honorifics.IndexIn([.. phones.TakeLast(3)]) == 0
        || Phones.Spell(phones.TakeLast(3)) is [.., 'a', ' ', 'N'] or "a N m" or "a m a";

    /// <summary>The vowel of a last す is seldom heard.</summary>
    private static bool EndsLikeSentence(byte[] phones)
    {
        string[] endings = ["m a s u", "m a s", "d e s u", "d e s", "sh i t a", "sh t a", "d a s a i", "m a s e N"];
        string tail = Phones.Spell(phones.TakeLast(5));
        return Array.Exists(endings, ending => tail.EndsWith(ending, StringComparison.Ordinal));
    }

    /// <summary>A letter for each run of like words: 「港町の平野真紀子さんへ」 is <c>LpNTp</c>.</summary>
    private static string OutlineOf(Word[] words)
    {
        var outline = new StringBuilder();
        foreach (char letter in words.Select(word => LetterFor(word.Term)))
        {
            if (outline.Length == 0 || outline[^1] != letter)
            {
                outline.Append(letter);
            }
        }

        return outline.ToString();
    }

    private static char LetterFor(Term term) =>
        term.Class.Split('-') switch
        {
            [Term.Surname or Term.GivenName or Term.Spelled] => 'N',
            [Term.Place] or [_, "接尾", Term.Place] => 'L',
            [_, "接尾", "人名"] => 'T',
            [_, "数"] or [_, "接尾", "助数詞"] => '#',
            ["助詞", ..] => 'p',
            ["動詞" or "助動詞" or "形容詞", ..] => 'V',
            _ => 'w',
        };
}
