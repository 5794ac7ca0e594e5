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
    // The least probabilities of a keyword's category. A doubtful keyword is better searched than refused.
    private const double Likely = 0.5;
    private const double Doubtful = 0.15;

    // The whole utterance is searched too, unless it is less likely than this to be a bare name.
    private const double MaybeBare = 0.002;

    private const double MaxPenaltyNats = 3;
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

        var contour = new Contour(Pitch.Track(samples));
        Question question = Understand(parser.Parse(slots, contour, latest?.Adaptation));
        if (question.IsOrder)
        {
            return question;
        }

        return question with
        {
            Familiar = household?.Spot(samples, question),
        };
    }

    public Question Understand(ParsedRequest parse)
    {
        PhoneSlot[] person = Keyword(parse, Category.Person, Likely);
        PhoneSlot[] place = Keyword(parse, Category.Place, Likely);
        PhoneSlot[] name = NameToSearch(parse, person, place);
        Intent? alone = Orders.SaidAlone(parse.Slots);
        Intent order = alone ?? Orders.In(parse);
        bool hasKeyword = person.Length > 0 || place.Length > 0;
        bool isOrder = order != Intent.NoName && (alone is not null || !hasKeyword || Orders.IsTakenForName(parse));
        if (name.Length == 0 || isOrder || IsKin(parse, name))
        {
            // Without the box's prompt there is nothing to do but search for it all, and that can find nobody for certain.
            Reading whole = Reading.Heard(parse.Slots) with { Guessed = parse.IsBare < MaybeBare };
            return new Question([whole], Spoken: true) { Intent = order, Request = parse };
        }

        Word[] time = parse.Words[parse.Stretch(Category.Time)];
        return new Question(ReadingsOf(name, parse), Spoken: true)
        {
            Place = person.Length > 0 && place.Length > 0 ? Reading.Heard(place) : null,
            When = Period.Named(KanaOf(time)),
            Request = parse,
        };
    }

    /// <summary>Empty when the request has none, or one too short to search for.</summary>
    private static PhoneSlot[] Keyword(ParsedRequest parse, Category category, double least)
    {
        PhoneSlot[] slots = parse.SlotsOf(parse.Stretch(category, least));
        return PhoneSlot.BestPhones(slots).Length >= LeastPhones ? slots : [];
    }

    private static Reading[] ReadingsOf(PhoneSlot[] name, ParsedRequest parse)
    {
        Reading[] readings = WithoutFiller(name, parse.Prosody);
        bool surelyHasOtherWords = parse.IsBare < MaybeBare;
        if (!surelyHasOtherWords)
        {
            float penalty = (float)Math.Min(MaxPenaltyNats, -Math.Log(parse.IsBare));
            readings = [.. readings, Reading.Heard(parse.Slots) with { Penalty = penalty }];
        }

        return [.. readings.DistinctBy(reading => reading.Kana)];
    }

    /// <summary>
    /// A drawn-out えー is easily taken for a short surname, and a short surname for a filler. So both readings are
    /// kept. One with no consonant is likelier the filler.
    /// </summary>
    private static Reading[] WithoutFiller(PhoneSlot[] name, Prosody? prosody)
    {
        int fillersEnd = prosody?.FillersEnd ?? 0;
        int cut = name.TakeWhile(slot => slot.Frame < fillersEnd).Count();
        Reading all = Reading.Heard(name);
        Reading rest = Reading.Heard(name[cut..]);
        if (PhoneSlot.BestPhones(rest.Slots).Length < LeastPhones)
        {
            return [all];
        }

        bool fillerHasConsonant = PhoneSlot.BestPhones(name[..cut]).Any(phone => Phones.IsConsonant(phone));
        if (fillerHasConsonant)
        {
            return [all, rest with { Penalty = (float)MaxPenaltyNats }];
        }

        return [rest, all with { Penalty = 1 }];
    }

    /// <summary>おばあちゃん sounds just like a short surname and a title.</summary>
    private static bool IsKin(ParsedRequest parse, PhoneSlot[] name)
    {
        byte[] fromName = PhoneSlot.BestPhones(parse.Slots.SkipWhile(slot => slot.Frame < name[0].Frame));
        int namePhones = PhoneSlot.BestPhones(name).Length;
        return Array.Exists(Kin, word => fromName.AsSpan().StartsWith(word) && namePhones <= word.Length);
    }

    private static string KanaOf(Word[] words) => string.Concat(words.Select(word => word.Term.Kana));

    /// <summary>The person; failing that the place; failing that a doubtful person.</summary>
    private PhoneSlot[] NameToSearch(ParsedRequest parse, PhoneSlot[] person, PhoneSlot[] place)
    {
        if (person.Length > 0)
        {
            return Once(person);
        }

        // A さん that is not the place's own shows that someone was named and not heard. Their town must not be found in their stead.
        int lastTitle = Array.FindLastIndex(parse.Words, word => word.Term.Class == Term.Title);
        bool namesSomeone = lastTitle > parse.Stretch(Category.Place).End.Value;
        if (place.Length > 0 && !namesSomeone)
        {
            return place;
        }

        return Keyword(parse, Category.Person, Doubtful);
    }

    /// <summary>Of a name that is said twice, the second saying. It begins after the longest gap in the middle third.</summary>
    private PhoneSlot[] Once(PhoneSlot[] name)
    {
        int[] likely = [.. Enumerable.Range(0, name.Length).Where(at => name[at].IsLikely)];
        if (likely.Length < 4 * LeastPhones)
        {
            return name;
        }

        int third = likely.Length / 3;
        IEnumerable<(int Before, int After)> gaps = likely.Zip(likely.Skip(1)).Skip(third).Take(third + 1);
        int cut = gaps.MaxBy(gap => name[gap.After].Frame - name[gap.Before].Frame).After;
        PosteriorMatcher second = judge.Matchers(Question.Heard(name[cut..]))[0];
        bool isRepeat = second.Align(name.AsSpan(0, cut))?.Score > second.BestScore / 2;
        return isRepeat ? name[cut..] : name;
    }
}
