using Anpi.Archive;
using Anpi.Files;
using Anpi.Phonetics;
using Anpi.Recognition;
using Example = ((string Name, double Value)[][] Features, int[] Labels);

namespace Anpi.Training;

/// <summary>Makes <c>programme.json</c> from the simulated towns, as the net and the word recogniser heard them.</summary>
internal sealed class ProgrammeTraining
{
    private const int Programmes = 1500;

    // Real stations use words that the simulation never did, and use its words in other ways. So half of the programmes
    // are learnt without their words, and in the end the words count for this share of what they seem to be worth.
    private const double LexicalTrust = 0.5;

    // The rest is a little too sure of itself too.
    private const double Trust = 0.85;

    private readonly WordDecoder _decoder = new();
    private readonly Dictionary<(Guess[] First, int Count), Word[]> _decoded = [];
    private readonly Random _random = new(1);

    public static void Run(string simulated, string project)
    {
        using var model = new AcousticModel();
        IEnumerable<SimulatedSuite> towns = SimulatedSuite.In(simulated, "town").Where(suite => !suite.IsHeldOut);
        TruePhrase[][] tapes = [.. towns.SelectMany(town => town.Phrases(model))];
        var spliced = new SplicedSpeech(tapes.SelectMany(tape => tape));
        TruePhrase[] script =
        [
            .. TabSeparated
                .Rows(Path.Combine(simulated, "script.tsv"), "role", "pause")
                .Select(row => spliced.Say(role: row.Fields[0], pause: row.Fields[1], text: row.Fields[2])),
        ];
        Recombination[] sources = [new(tapes, seed: 1), new([script], seed: 2), new([script], seed: 3)];
        var training = new ProgrammeTraining();
        Example[] examples =
        [
            .. Enumerable.Range(0, Programmes).Select(n => training.ExampleOf(sources[n % sources.Length].Next())),
        ];
        Crf crf = CrfTraining.Fit(
            examples,
            Enum.GetValues<Role>().Length,
            new(Epochs: 3, Rate: 0.04, LeastExamples: 25, CountTransitions: true)
        );
        foreach ((string name, double[] weights) in crf.Weights)
        {
            double trust = name[0] == PhraseTraits.Lexical ? LexicalTrust : Trust;
            Array.ConvertAll(weights, weight => Math.Round(trust * weight, 2) + 0.0).CopyTo(weights, 0);
        }

        new ProgrammeModel(crf).Save(Path.Combine(project, "device/model/programme.json"));
    }

    private static bool Begins(Role role) =>
        role is not (Role.InHeading or Role.InEntry or Role.InMessage or Role.InTalk);

    /// <summary>
    /// A phrase belongs to the heading, entry or message that most of its sound is from. Phrases that were run together or
    /// lost must not make a label go on from nothing, or the CRF would learn that any label may follow any other.
    /// </summary>
    private static int[] LabelsOf(Phrase[] phrases, LabelledProgramme programme)
    {
        List<(long Start, Role Role)> units = [.. programme.Roles.Where((truth, at) => at == 0 || Begins(truth.Role))];
        int UnitOf(Phrase phrase) =>
            Math.Max(0, units.FindLastIndex(unit => unit.Start <= (phrase.First + phrase.Last) / 2));
        var labels = new Role[phrases.Length];
        for (int at = 0; at < phrases.Length; at++)
        {
            Role first = units[UnitOf(phrases[at])].Role;
            bool goesOn = at > 0 && UnitOf(phrases[at - 1]) == UnitOf(phrases[at]);
            labels[at] = goesOn && Begins(first) && first != Role.Aside ? first + 1 : first;
            if (at > 0 && labels[at] == Role.BeginsEntry && labels[at - 1] is Role.BeginsTalk or Role.InTalk)
            {
                // The heading ran on from the talk before it.
                labels[at - 1] = Role.BeginsHeading;
            }
        }

        return Array.ConvertAll(labels, label => (int)label);
    }

    private Example ExampleOf(LabelledProgramme programme)
    {
        var cutter = new PhraseCutter();
        var reader = new PhraseReader(lastPhone: null, WordsIn);
        PhoneSlot[]?[] pieces = [.. programme.Slots.Select(cutter.Push), cutter.Reach(int.MaxValue)];
        Phrase[] phrases = [.. pieces.OfType<PhoneSlot[]>().Select(reader.Read).OfType<Phrase>()];

        bool showsWords = _random.Next(2) == 0;
        bool IsShown((string Name, double) feature) => showsWords || feature.Name[0] != PhraseTraits.Lexical;
        return (
            [.. PhraseFeatures.Of(phrases, []).Select(features => features.Where(IsShown).Select(Shared).ToArray())],
            LabelsOf(phrases, programme)
        );
    }

    /// <summary>Millions of features have a few thousand names between them.</summary>
    private static (string, double) Shared((string Name, double Value) feature) =>
        (string.Intern(feature.Name), feature.Value);

    /// <summary>The same stretch of sound comes up in many programmes, and its words' times are not looked at.</summary>
    private Word[] WordsIn(PhoneSlot[] slots)
    {
        (Guess[], int) key = (slots[0].Guesses, slots.Length);
        if (!_decoded.TryGetValue(key, out Word[]? words))
        {
            words = _decoder.Decode(slots, Language.OfBroadcasts());
            _decoded[key] = words;
        }

        return words;
    }
}
