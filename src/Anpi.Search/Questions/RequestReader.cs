using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>From what someone says to the question that they mean. The words only tell where the name lies: it is searched by its sound. For one thread.</summary>
public sealed class RequestReader(
    AcousticModel model,
    Judge judge,
    RequestParser parser,
    LatestText? latest = null,
    Household? household = null
)
{
    // A doubtful keyword is better searched than refused. The whole utterance is searched too unless it surely has other words.
    private const double Doubtful = 0.15,
        MaybeBare = 0.002,
        MaxPenalty = 3;
    private const int LeastPhones = 3;

    private static readonly byte[][] Kin =
    [
        .. from prefix in new[] { "o", "" }
        from kin in "b a|j i|k a|t o|n i|n e".Split('|')
        from title in new[] { "s a N", "ch a N" }
        select Phones.Parse($"{prefix} {kin} {title}"),
    ];

    public Question Read(float[] samples)
    {
        PhoneSlot[] slots = Recogniser.Recognise(model, samples);
        if (PhoneSlot.BestPhones(slots).Length == 0)
        {
            return Question.Heard(slots);
        }

        Question question = Understand(parser.Parse(slots, new Contour(Pitch.Track(samples)), latest?.Adaptation));
        return question.Intent is Intent.Again or Intent.Next
            ? question
            : question with
            {
                Familiar = household?.Spot(samples, question),
            };
    }

    public Question Understand(ParsedRequest parse)
    {
        PhoneSlot[] Keyword(Category category, double least = 0.5) =>
            parse.SlotsOf(parse.Stretch(category, least)) is var slots
            && PhoneSlot.BestPhones(slots).Length >= LeastPhones
                ? slots
                : [];
        (PhoneSlot[] person, PhoneSlot[] place) = (Keyword(Category.Person), Keyword(Category.Place));
        // A さん that is not the place's own shows that someone was named and not heard. Their town must not be found in their stead.
        bool namesSomeone =
            Array.FindLastIndex(parse.Words, word => word.Term.Class == Term.Title)
            > parse.Stretch(Category.Place).End.Value;
        PhoneSlot[] name =
            person.Length > 0 ? Once(person)
            : place.Length > 0 && !namesSomeone ? place
            : Keyword(Category.Person, Doubtful);
        // Said by itself, もう一度 is easily labelled as a bare name.
        bool isOrder =
            Order(parse) != Intent.NoName
            && (
                person.Length + place.Length == 0
                || parse.Words[parse.Stretch(Category.Person)] is [{ Term.Written: "もう一度" }]
            );
        name = isOrder || IsKin(parse, name) ? [] : name;
        Reading whole = Reading.Heard(parse.Slots);
        if (name.Length == 0)
        {
            // Without the box's prompt there is nothing to do but search for it all, and that can find nobody for certain.
            return new Question([whole with { Guessed = parse.IsBare < MaybeBare }], Spoken: true)
            {
                Intent = Order(parse),
                Request = parse,
            };
        }

        Reading[] readings =
        [
            .. WithoutFiller(name, parse.Prosody),
            .. parse.IsBare < MaybeBare
                ? []
                : new[] { whole with { Penalty = (float)Math.Min(MaxPenalty, -Math.Log(parse.IsBare)) } },
        ];
        return new Question([.. readings.DistinctBy(reading => reading.Kana)], Spoken: true)
        {
            Place = person.Length > 0 && place.Length > 0 ? Reading.Heard(place) : null,
            When = Period.Named(
                string.Concat(parse.Words[parse.Stretch(Category.Time)].Select(word => word.Term.Kana))
            ),
            Request = parse,
        };
    }

    /// <summary>A drawn-out えー is easily taken for a short surname, and a short surname for a filler. One with no consonant is likelier the filler.</summary>
    private static Reading[] WithoutFiller(PhoneSlot[] name, Prosody? prosody)
    {
        int cut = name.TakeWhile(slot => slot.Frame < prosody?.Fillers.LastOrDefault()?.End).Count();
        (Reading all, Reading rest) = (Reading.Heard(name), Reading.Heard(name[cut..]));
        return PhoneSlot.BestPhones(rest.Slots).Length < LeastPhones ? [all]
            : PhoneSlot.BestPhones(name[..cut]).Any(phone => Phones.IsConsonant(phone))
                ? [all, rest with { Penalty = (float)MaxPenalty }]
            : [rest, all with { Penalty = 1 }];
    }

    /// <summary>おばあちゃん sounds just like a short surname and a title.</summary>
    private static bool IsKin(ParsedRequest parse, PhoneSlot[] name) =>
        name.Length > 0
        && PhoneSlot.BestPhones(parse.Slots.SkipWhile(slot => slot.Frame < name[0].Frame)) is var said
        && Array.Exists(Kin, word =>
            said.AsSpan().StartsWith(word) && PhoneSlot.BestPhones(name).Length <= word.Length
        );

    private static Intent Order(ParsedRequest parse) =>
        string.Concat(parse.Words.Select(word => word.Term.Kana)) switch
        {
            var said
                when Array.Exists(["モーイチ", "モーイッ"], start => said.Contains(start, StringComparison.Ordinal)) =>
                Intent.Again,
            _ => Array.Exists(parse.Words, word => word.Term.Written == "次") ? Intent.Next : Intent.NoName,
        };

    /// <summary>Of a name said twice, the second.</summary>
    private PhoneSlot[] Once(PhoneSlot[] name)
    {
        int[] likely = [.. Enumerable.Range(0, name.Length).Where(at => name[at].IsLikely)];
        int cut = likely
            .Zip(likely.Skip(1))
            .Skip(likely.Length / 3)
            .Take(likely.Length / 3 + 1)
            .MaxBy(pair => name[pair.Second].Frame - name[pair.First].Frame)
            .Second;
        PosteriorMatcher second = judge.Matchers(Question.Heard(name[cut..]))[0];
        return likely.Length >= 4 * LeastPhones && second.Align(name.AsSpan(0, cut))?.Score > second.BestScore / 2
            ? name[cut..]
            : name;
    }
}
