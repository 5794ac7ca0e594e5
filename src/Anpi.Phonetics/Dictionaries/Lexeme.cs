namespace Anpi.Phonetics;

internal enum NameRole
{
    NotAName,
    Surname,
    GivenName,
    EitherName,
}

/// <summary>A dictionary's reading of characters <paramref name="Start"/> to <paramref name="End"/> of a text.</summary>
/// <param name="Cost">In NAIST-jdic's units: about 800 is a factor of e, and names cost 4,000 to 9,000.</param>
internal readonly record struct Lexeme(int Start, int End, string Kana, NameRole Role, int Cost);
