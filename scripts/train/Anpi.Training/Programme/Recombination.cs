using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Training;

/// <summary>A programme as slots, with the role that begins at each true phrase's first frame.</summary>
internal sealed record LabelledProgramme(List<PhoneSlot> Slots, List<(long Start, Role Role)> Roles);

/// <summary>
/// Makes new programmes from the items of simulated ones, in another order and with another announcer's pauses. Speech is
/// slow to synthesise and to recognise, while its slots cost nothing to move.
/// </summary>
internal sealed class Recombination
{
    private const int ItemsPerProgramme = 9;
    private const double FramesPerSecond = 1000.0 / PhoneSlot.FrameMs;

    private readonly Random _random;
    private readonly TruePhrase[][] _headings;
    private readonly TruePhrase[][] _listBodies;
    private readonly TruePhrase[][] _messages;
    private readonly TruePhrase[][] _talk;

    public Recombination(IEnumerable<TruePhrase[]> tapes, int seed)
    {
        _random = new Random(seed);
        ILookup<string, TruePhrase[]> items = tapes.SelectMany(ItemsOf).ToLookup(item => item[0].Role);
        _headings = [.. items["heading"].Select(list => Array.FindAll(list, phrase => phrase.Role == "heading"))];
        _listBodies = [.. items["heading"].Select(list => Array.FindAll(list, phrase => phrase.Role != "heading"))];
        _messages = [.. items["message"]];
        _talk = [.. items["talk"]];
    }

    public LabelledProgramme Next()
    {
        double[] mix = [Between(0, 1), Between(0, 2), Between(0, 0.8)];
        TruePhrase[] phrases = [.. Enumerable.Range(0, ItemsPerProgramme).SelectMany(_ => NextItem(mix))];
        // A recording may begin anywhere, also in the middle of a list.
        int skipped = _random.Next(3) == 0 ? _random.Next(12) : 0;
        return Read(phrases.Skip(skipped), NewAnnouncer());
    }

    private static IEnumerable<TruePhrase[]> ItemsOf(TruePhrase[] tape)
    {
        int[] starts = [.. Enumerable.Range(0, tape.Length).Where(at => tape[at].Pause == "item"), tape.Length];
        return starts.Zip(starts.Skip(1), (start, end) => tape[start..end]);
    }

    private static Role RoleOf(TruePhrase phrase) =>
        (phrase.Role, phrase.Pause) switch
        {
            ("heading", "item") => Role.BeginsHeading,
            ("heading", _) => Role.InHeading,
            ("entry", "heading" or "entry" or "item") => Role.BeginsEntry,
            ("entry", _) => Role.InEntry,
            ("aside", _) => Role.Aside,
            ("message", "item") => Role.BeginsMessage,
            ("message", _) => Role.InMessage,
            (_, "item" or "heading") => Role.BeginsTalk,
            _ => Role.InTalk,
        };

    private TruePhrase[] NextItem(double[] mix)
    {
        double choice = Between(0, mix.Sum());
        if (choice >= mix[0])
        {
            return Pick(choice < mix[0] + mix[1] ? _messages : _talk);
        }

        // Now and then a list goes on without its heading after an interruption. It must not take that for its heading.
        TruePhrase[] body = Pick(_listBodies);
        bool lacksHeading = _random.Next(40) == 0 && body.Length > 0;
        return lacksHeading
            ? [.. Pick(_messages), body[0] with { Pause = "item" }, .. body[1..]]
            : [.. Pick(_headings), .. body];
    }

    /// <summary>Each kind of pause in seconds. Some announcers make no more of the end of an item than of a sentence.</summary>
    private Dictionary<string, double> NewAnnouncer()
    {
        double sentence = Between(0.3, 1.5);
        return new()
        {
            ["comma"] = sentence * Between(0.08, 0.7),
            ["sentence"] = sentence,
            ["entry"] = Between(0.2, 1.5),
            ["heading"] = sentence * Between(0.8, 1.8),
            ["item"] = sentence * Between(1.05, 3),
        };
    }

    private LabelledProgramme Read(IEnumerable<TruePhrase> phrases, Dictionary<string, double> pauses)
    {
        var programme = new LabelledProgramme([], []);
        double unevenness = Between(0.05, 0.3);
        long at = 0;
        foreach (TruePhrase phrase in phrases)
        {
            double seconds =
                pauses[phrase.Pause] * Math.Exp(Between(-unevenness, unevenness)) + Hesitation(phrase.Pause);
            at += (long)Math.Max(3, seconds * FramesPerSecond);
            long shift = at - phrase.Start;
            long last = programme.Slots.Count > 0 ? programme.Slots[^1].Frame : 0;
            programme.Slots.AddRange(
                phrase.Slots.Select(slot => slot with { Frame = slot.Frame + shift }).Where(slot => slot.Frame > last)
            );
            programme.Roles.Add((at, RoleOf(phrase)));
            at = phrase.End + shift;
        }

        return programme;
    }

    /// <summary>Announcers stop in mid-list to turn a page, hold back before grave news, leave music between items, and run phrases together.</summary>
    private double Hesitation(string pause) =>
        (pause, _random.NextDouble()) switch
        {
            ("entry", < 0.05) => Between(0.8, 6),
            ("sentence" or "comma", > 0.9) => double.NegativeInfinity,
            ("sentence", < 0.06) => Between(0.1, 0.7),
            ("comma", < 0.03) => Between(0.2, 0.8),
            ("item" or "heading", < 0.05) => Between(1, 8),
            _ => 0,
        };

    private TruePhrase[] Pick(TruePhrase[][] items) => items[_random.Next(items.Length)];

    private double Between(double least, double most) => least + (most - least) * _random.NextDouble();
}
