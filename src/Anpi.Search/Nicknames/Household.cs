using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>A watched name that a request seems to mean.</summary>
/// <param name="Question">For the full name.</param>
/// <param name="Sure">It is one of the name's nicknames, and the recogniser hears the same in both.</param>
public sealed record Familiar(Watch Watch, Question Question, Spot Spot, bool Sure);

/// <summary>The watched names and their nicknames as patterns to spot, made anew when the list changes. For one thread.</summary>
public sealed class Household(DataFolder data, AcousticModel model, Judge judge, double radius = Spotter.Radius)
{
    private const double LeastShare = 0.78,
        LeastCover = 0.7,
        Agreement = -5,
        Lead = 1.03;
    private const int LeastPhones = 3,
        Margin = 4;

    private readonly WatchList _watches = new(data);
    private readonly List<(Watch Watch, Question Question, Reading Said, bool IsNickname)> _words = [];
    private readonly Dictionary<string, (float[] Sound, PhoneSlot[] Slots)> _heard = [];
    private Spotter? _spotter;
    private string _stamp = "",
        _contents = "";

    /// <summary>Learning takes a while, so it is best done before a question comes.</summary>
    public void Refresh()
    {
        if (_watches.Stamp is var stamp && stamp == _stamp)
        {
            return;
        }

        Watch[] all = _watches.All();
        static IEnumerable<byte[]> Voices(Watch watch) =>
            watch.Voice is null ? watch.Nicknames : watch.Nicknames.Prepend(watch.Voice);
        string contents = string.Join(
            ' ',
            all.Select(watch => $"{watch.Id} {watch.Name} {string.Concat(Voices(watch).Select(Key))}")
        );
        if (contents != _contents)
        {
            Learn(all);
            Array.ForEach([.. _heard.Keys.Except(all.SelectMany(Voices).Select(Key))], gone => _heard.Remove(gone));
        }

        (_stamp, _contents) = (stamp, contents);
    }

    /// <summary>Every name and nickname with where it fits best, best first.</summary>
    public (Watch Watch, Question Question, Reading Said, bool IsNickname, Spot Spot)[] Rank(
        float[] samples,
        Prosody? prosody
    )
    {
        Refresh();
        double[][] lattice = _spotter?.Infer(samples) ?? [];
        // As in the paper, nothing is looked for in a filler, less a margin.
        Array.ForEach(
            lattice[..Math.Clamp((prosody?.Fillers.LastOrDefault()?.End ?? 0) - 10, 0, lattice.Length)],
            frame => Array.Clear(frame)
        );
        return
        [
            .. _words
                .Where(_ => _spotter is not null)
                .Select(word =>
                    (
                        word.Watch,
                        word.Question,
                        word.Said,
                        word.IsNickname,
                        Spot: Spotter.Find(PhoneSlot.BestPhones(word.Said.Slots), lattice)
                    )
                )
                .OrderByDescending(word => word.Spot.Score),
        ];
    }

    /// <returns>Null unless one watched name stands out, and is all of the name that the request has.</returns>
    public Familiar? Spot(float[] samples, Question heard)
    {
        if (
            Rank(samples, heard.Request?.Prosody) is not [{ Spot.Share: >= LeastShare } best, .. var others]
            || Array.Exists(others, other => other.Watch != best.Watch && other.Spot.Score * Lead > best.Spot.Score)
        )
        {
            return null;
        }

        bool IsInside(PhoneSlot slot) =>
            slot.Frame >= best.Spot.First - Margin && slot.Frame <= best.Spot.Last + Margin;
        PhoneSlot[] name =
            heard.Intent == Intent.NoName ? [] : [.. heard.Readings[0].Slots.Where(slot => slot.IsLikely)];
        bool agrees =
            judge
                .Matchers(new Question([best.Said], Spoken: true))[0]
                .Align([.. heard.Request!.Slots.Where(IsInside)])
                ?.WorstRun() > Agreement;
        return name.Count(IsInside) < LeastCover * name.Length
            ? null
            : new Familiar(best.Watch, best.Question, best.Spot, best.IsNickname && agrees);
    }

    private static string Key(byte[] voice) => Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(voice));

    private void Learn(Watch[] all)
    {
        _words.Clear();
        _spotter = null;
        Reading? Pattern(byte[] voice)
        {
            if (!_heard.TryGetValue(Key(voice), out (float[] Sound, PhoneSlot[] Slots) heard))
            {
                _heard[Key(voice)] = heard = Watch.Decode(voice) is var sound
                    ? (sound, Recogniser.Recognise(model, sound))
                    : default;
            }

            (_spotter ??= new Spotter(radius)).Learn(heard.Sound, heard.Slots);
            return PhoneSlot.BestPhones(heard.Slots).Length >= LeastPhones ? Reading.Heard(heard.Slots) : null;
        }

        // With no recording there is nothing to spot by, and reading the typed names can wait.
        foreach (
            Watch watch in Array.Exists(all, watch => watch.Voice is not null || watch.Nicknames.Length > 0) ? all : []
        )
        {
            Question question = watch.Voice is null
                ? watch.ToQuestion(model)
                : new Question(Pattern(watch.Voice) is { } own ? [own] : [], Spoken: true);
            _words.AddRange(question.Readings.Take(2).Select(reading => (watch, question, reading, false)));
            _words.AddRange(
                watch.Nicknames.Select(Pattern).OfType<Reading>().Select(reading => (watch, question, reading, true))
            );
        }
    }
}
