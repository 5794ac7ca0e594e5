namespace Anpi.Phonetics;

/// <summary>
/// Places among the features of a NAIST-jdic entry. There are four levels of part of speech, two of inflection, the
/// lemma, the reading and the pronunciation.
/// </summary>
internal static class NaistFeature
{
    public const int PartOfSpeech = 0;
    public const int InflectedForm = 5;
    public const int Reading = 7;
    public const int Pronunciation = 8;
}
