using System.Security.Cryptography;
using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>The watched names and their nicknames as patterns to spot, made anew when the list changes. For one thread.</summary>
public sealed class Household(DataFolder data, AcousticModel model, Judge judge, double radius = Spotter.Radius)
{
    // The best word must have this share of its phones spotted, and lead every other watch's by this factor.
    private const double LeastShare = 0.78;
    private const double LeastLead = 1.03;

    // The spot, with a margin, must cover this share of the name in the request.
    private const double LeastCover = 0.7;
    private const int SpotMarginFrames = 4;

    // The recogniser agrees with a spot when no stretch speaks against it by as much as this.
    private const double AgreementNats = -5;

    private const int FillerMarginFrames = 10;
    private const int LeastPhones = 3;
    private const int ReadingsPerName = 2;

    private readonly WatchList _watches = new(data);
    private readonly List<KnownWord> _words = [];
    private readonly Dictionary<string, HeardVoice> _heard = [];
    private Spotter? _spotter;
    private string _stamp = "";
    private string _contents = "";

    /// <summary>Its furigana say how a watched name in kanji is read.</summary>
    public LatestText? Latest { get; init; }

    /// <summary>Learning takes a while, so it is best done before a question comes.</summary>
    public void Refresh()
    {
        string stamp = _watches.Stamp;
        if (stamp == _stamp)
        {
            return;
        }

        Watch[] all = _watches.All();
        string contents = string.Join(' ', all.Select(Fingerprint));
        if (contents != _contents)
        {
            Learn(all);
            ForgetVoicesNotIn(all);
        }

        _stamp = stamp;
        _contents = contents;
    }

    /// <returns>Null unless one watched name stands out, and is all of the name that the request has.</returns>
    public Familiar? Spot(float[] samples, Question heard)
    {
        (KnownWord Word, Spot Spot)[] ranked = Rank(samples, heard.Request?.Prosody);
        if (ranked.Length == 0)
        {
            return null;
        }

        (KnownWord best, Spot spot) = ranked[0];
        bool hasRival = ranked.Any(other =>
            other.Word.Watch != best.Watch && other.Spot.Score * LeastLead > spot.Score
        );
        bool standsOut = spot.Share >= LeastShare && !hasRival;
        if (!standsOut || !CoversName(spot, heard))
        {
            return null;
        }

        bool sure = best.IsNickname && RecogniserAgrees(best.Said, spot, heard.Request!);
        return new Familiar(best.Watch, best.Question, spot, sure);
    }

    /// <summary>Every name and nickname with where it fits best, best first.</summary>
    internal (KnownWord Word, Spot Spot)[] Rank(float[] samples, Prosody? prosody)
    {
        Refresh();
        if (_spotter is null)
        {
            return [];
        }

        double[][] lattice = _spotter.Infer(samples);
        // As in the paper, nothing is looked for in a filler, less a margin.
        int fillerFrames = (prosody?.FillersEnd ?? 0) - FillerMarginFrames;
        foreach (double[] frame in lattice.Take(fillerFrames))
        {
            Array.Clear(frame);
        }

        Spot Find(KnownWord word) => Spotter.Find(PhoneSlot.BestPhones(word.Said.Slots), lattice);
        return [.. _words.Select(word => (Word: word, Spot: Find(word))).OrderByDescending(found => found.Spot.Score)];
    }

    private static IEnumerable<byte[]> Voices(Watch watch) =>
        watch.Voice is null ? watch.Nicknames : watch.Nicknames.Prepend(watch.Voice);

    private static string Key(byte[] voice) => Convert.ToHexString(SHA256.HashData(voice));

    /// <summary>All of a watch that spotting depends on. Its news is no part of that.</summary>
    private static string Fingerprint(Watch watch) =>
        $"{watch.Id} {watch.Name} {string.Concat(Voices(watch).Select(Key))}";

    private static bool IsInside(Spot spot, PhoneSlot slot) =>
        slot.Frame >= spot.First - SpotMarginFrames && slot.Frame <= spot.Last + SpotMarginFrames;

    private static bool CoversName(Spot spot, Question heard)
    {
        if (heard.Intent == Intent.NoName)
        {
            return true;
        }

        PhoneSlot[] name = [.. heard.Readings[0].Slots.Where(slot => slot.IsLikely)];
        return name.Count(slot => IsInside(spot, slot)) >= LeastCover * name.Length;
    }

    private bool RecogniserAgrees(Reading said, Spot spot, ParsedRequest request)
    {
        PosteriorMatcher matcher = judge.Matchers(new Question([said], Spoken: true))[0];
        PhoneSlot[] spotted = [.. request.Slots.Where(slot => IsInside(spot, slot))];
        return matcher.Align(spotted)?.WorstRun() > AgreementNats;
    }

    private void Learn(Watch[] all)
    {
        _words.Clear();
        _spotter = null;
        // With no recording there is nothing to spot by, and reading the typed names can wait.
        if (!all.SelectMany(Voices).Any())
        {
            return;
        }

        foreach (Watch watch in all)
        {
            Question question = LearnName(watch);
            foreach (Reading reading in question.Readings.Take(ReadingsPerName))
            {
                _words.Add(new KnownWord(watch, question, reading, IsNickname: false));
            }

            foreach (byte[] nickname in watch.Nicknames)
            {
                if (LearnVoice(nickname) is { } reading)
                {
                    _words.Add(new KnownWord(watch, question, reading, IsNickname: true));
                }
            }
        }
    }

    private Question LearnName(Watch watch)
    {
        if (watch.Voice is null)
        {
            return watch.ToQuestion(model, Latest?.Furigana);
        }

        Reading? reading = LearnVoice(watch.Voice);
        return new Question(reading is null ? [] : [reading], Spoken: true);
    }

    /// <summary>Teaches the spotter a recording.</summary>
    /// <returns>What it says, or null when that is too short to look for.</returns>
    private Reading? LearnVoice(byte[] voice)
    {
        string key = Key(voice);
        if (!_heard.TryGetValue(key, out HeardVoice? heard))
        {
            float[] sound = Watch.Decode(voice);
            heard = new HeardVoice(sound, Recogniser.Recognise(model, sound));
            _heard[key] = heard;
        }

        _spotter ??= new Spotter(radius);
        _spotter.Learn(heard.Sound, heard.Slots);
        return PhoneSlot.BestPhones(heard.Slots).Length >= LeastPhones ? Reading.Heard(heard.Slots) : null;
    }

    private void ForgetVoicesNotIn(Watch[] all)
    {
        string[] gone = [.. _heard.Keys.Except(all.SelectMany(Voices).Select(Key))];
        foreach (string key in gone)
        {
            _heard.Remove(key);
        }
    }

    /// <summary>One thing that the household may say to ask for a watched person.</summary>
    /// <param name="Question">For the full name.</param>
    internal sealed record KnownWord(Watch Watch, Question Question, Reading Said, bool IsNickname);

    private sealed record HeardVoice(float[] Sound, PhoneSlot[] Slots);
}
