using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>The people and the places that a typed request names, each as it was written.</summary>
internal sealed class TypedRequest
{
    private readonly NameParts _parts;
    private readonly Phrases _phrases;

    /// <param name="stripped">From <see cref="Sentence.Strip"/>.</param>
    public TypedRequest(string stripped, NameParts parts)
    {
        _parts = parts;
        _phrases = new Phrases(parts);
        TypedPhrase[] all = [.. _phrases.In(stripped)];
        Places.AddRange(all.Where(phrase => phrase.IsPlace).Select(phrase => phrase.Text));
        TypedPhrase[] others = Array.FindAll(all, phrase => !phrase.IsPlace);
        if (others.Length > 1 && others.Any(phrase => _phrases.IsFullName(phrase.Text)))
        {
            Array.ForEach(others, TakeBesideFullName);
        }
        else
        {
            TakeHalves(others);
        }

        // As in speech, a place alone is searched for itself.
        if (People.Count == 0 && Places.Count > 0)
        {
            People.Add(Places[^1]);
            Places.Clear();
        }
    }

    public List<string> People { get; } = [];

    public List<string> Places { get; } = [];

    /// <summary>Two bare words with a comma between them are one name, as on a passport.</summary>
    private void TakeHalves(TypedPhrase[] phrases)
    {
        bool IsRemark(TypedPhrase phrase) => !phrase.IsPerson && IsOrdinary(phrase.Text);

        TypedPhrase[] names = phrases.All(IsRemark) ? phrases : Array.FindAll(phrases, phrase => !IsRemark(phrase));
        if (names is [{ IsPerson: false } first, var second] && !(first.Text + second.Text).Contains(' '))
        {
            People.Add($"{first.Text} {second.Text}");
            return;
        }

        People.AddRange(names.Select(phrase => phrase.Text));
    }

    private void TakeBesideFullName(TypedPhrase phrase)
    {
        string bare = _phrases.Bare(phrase.Text);
        string[] words = [.. TypedText.Words(bare).Where(word => !IsOrdinary(word))];
        if (_parts.IsRatherGivenName(bare) && SurnameOfLastPerson() is { } surname)
        {
            People.Add($"{surname} {phrase.Text}");
        }
        else if (phrase.IsPerson || _parts.IsFullName(bare) || !words.All(_phrases.MayBePlace))
        {
            People.Add(phrase.Text);
        }
        else
        {
            Places.AddRange(words);
        }
    }

    private string? SurnameOfLastPerson() =>
        People is [.., var last] ? _parts.Split(_phrases.Bare(last))?.Surname : null;

    /// <summary>It is no name, and MeCab knows all of it as common words: 看護師, 分かりません.</summary>
    private bool IsOrdinary(string text)
    {
        if (!TypedText.HasKanji(text) || text.Contains(' ') || _parts.IsHalf(text) || _parts.IsFullName(text))
        {
            return false;
        }

        Term[] terms = [.. Term.Sentences(text).SelectMany(sentence => sentence)];
        return terms.Length > 0 && terms.All(term => term is { Kana: not "", IsPerson: false, Class: not Term.Place });
    }
}
