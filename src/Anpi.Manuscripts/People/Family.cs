using Anpi.Phonetics;

namespace Anpi.Manuscripts;

/// <summary>Gives a person who is listed by given name alone the surname of the one before.</summary>
internal static class Family
{
    public static IEnumerable<NameCandidate> Complete(IEnumerable<NameCandidate> names)
    {
        NameCandidate? head = null;
        foreach (NameCandidate name in names)
        {
            if (name.Surname != "")
            {
                head = name.Given == "" ? head : name;
                yield return name;
            }
            else if (head is null)
            {
                yield return name with
                {
                    Surname = name.Given,
                    Given = "",
                    Furigana = name.Furigana ?? name.GivenKana,
                };
            }
            else
            {
                yield return AsRelative(name, head);
            }
        }
    }

    private static NameCandidate AsRelative(NameCandidate name, NameCandidate head)
    {
        string? surnameKana = head.SurnameKana ?? SurnameIn(head);
        bool isReadWhole =
            surnameKana is not null
            && name.GivenKana?.Length > surnameKana.Length + 1
            && name.GivenKana.StartsWith(surnameKana, StringComparison.Ordinal);
        return name with
        {
            Written = $"{head.Surname} {name.Given}",
            Surname = head.Surname,
            SurnameKana = surnameKana,
            Furigana = isReadWhole ? name.GivenKana : name.Furigana,
        };
    }

    private static string? SurnameIn(NameCandidate head)
    {
        string kana = Kana.Katakana(head.Furigana ?? head.TypedAs ?? "");
        if (kana.Split(' ') is [string surname, _])
        {
            return surname;
        }

        return Vocabulary
            .SurnameReadings(head.Surname)
            .FirstOrDefault(reading => kana.StartsWith(reading, StringComparison.Ordinal));
    }
}
