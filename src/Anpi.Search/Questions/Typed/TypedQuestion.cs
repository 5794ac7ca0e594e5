using System.Text.Json.Nodes;
using Anpi.Files;
using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>How a typed request was understood.</summary>
/// <param name="People">Each person's likeliest reading.</param>
/// <param name="Places">As they were typed.</param>
public sealed record TypedQuestion(string[] People, string[] Places)
{
    public const int MaxPeople = 4;

    private const int MaxReadings = 48;
    private const int MaxPlaceReadings = 6;

    /// <summary>Every reading of someone is a guess. Finding nothing then says nothing about them.</summary>
    public bool AsksForKana { get; init; }

    /// <summary>A name among them that is probably not said as Japanese would read it.</summary>
    internal string? Foreign { get; init; }

    /// <summary>Adds its fields to an answer in JSON.</summary>
    public void AddTo(JsonObject answer)
    {
        answer["people"] = new JsonArray([.. People.Select(kana => JsonValue.Create(kana))]);
        answer["places"] = new JsonArray([.. Places.Select(place => JsonValue.Create(place))]);
        answer["ask_kana"] = AsksForKana;
    }

    /// <exception cref="BadInputException">It names nobody, too many, or someone whose name has no reading.</exception>
    internal static Question Read(string text, Furigana? furigana)
    {
        var knowledge = new NameKnowledge(NameCommonness.Of, furigana ?? Furigana.None);
        (string outside, Aside[] asides) = Brackets.Take(TypedText.Plain(text));
        string stripped = Sentence.Strip(outside);
        var request = new TypedRequest(stripped, new NameParts(knowledge));
        TypedPerson[] people = [.. NamesIn(request, text).Select(name => new TypedPerson(name, knowledge))];
        foreach (Aside aside in asides)
        {
            TypedPerson owner = Array.FindLast(people, person => person.Precedes(aside)) ?? people[0];
            owner.Add(aside);
        }

        Reading[][] each = [.. people.Select(person => person.Readings())];
        Reading[] readings = InTurns(each);
        bool wasCut = request.People.Count > 1 || request.Places.Count > 0;
        if (wasCut && TypedText.IsKana(stripped))
        {
            // It may be one rare name after all.
            readings = InTurns([readings, TypedName.Read(stripped, knowledge)]);
        }

        string[] places = [.. request.Places, .. people.SelectMany(person => person.Places)];
        Reading[] placeReadings =
        [
            .. Enumerable.Reverse(places).SelectMany(Phonetics.Places.Readings).Take(MaxPlaceReadings),
        ];
        return new Question(readings, Spoken: false)
        {
            Place = placeReadings.FirstOrDefault(),
            OtherPlaces = [.. placeReadings.Skip(1)],
            Understood = new TypedQuestion([.. each.Select(own => own[0].Kana).Distinct()], places)
            {
                AsksForKana = each.Any(own => own.All(reading => reading.Guessed)),
                Foreign = people
                    .Select(person => person.Name)
                    .FirstOrDefault(name => TypedName.IsForeign(name, knowledge)),
            },
        };
    }

    /// <summary>The first of each list, then the second of each, and so on. Of two alike, the surer is kept.</summary>
    internal static Reading[] InTurns(Reading[][] lists) =>
        [
            .. lists
                .SelectMany(list => list.Index())
                .OrderBy(ranked => ranked.Index)
                .GroupBy(ranked => ranked.Item.Kana, ranked => ranked.Item)
                .Select(same => same.MinBy(reading => (reading.Guessed, reading.Penalty))!)
                .Take(MaxReadings),
        ];

    private static List<string> NamesIn(TypedRequest request, string text)
    {
        if (request.People.Count > MaxPeople)
        {
            throw new BadInputException($"'{text}' seems to name more than {MaxPeople} people; ask for fewer at once");
        }

        if (request.People.Count > 0)
        {
            return request.People;
        }

        if (text.Any(char.IsLetter) && !TypedText.IsKana(text))
        {
            throw new BadInputException($"there is no name in '{text}'; type the surname and the given name");
        }

        // A phrase in kana is searched for by its sound. Anything else is refused with its cause when it is read.
        return [text];
    }
}
