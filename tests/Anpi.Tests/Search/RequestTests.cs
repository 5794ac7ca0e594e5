using Anpi.Archive;
using Anpi.Audio;
using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Tests;

public sealed class RequestTests : IDisposable
{
    private static readonly Moment Now = new(
        "boot",
        50 * 3_600_000,
        new DateTimeOffset(2031, 3, 2, 0, 30, 0, TimeSpan.Zero),
        Verified: true
    );

    private readonly Scratch _scratch = new();
    private readonly RequestParser _parser = new(RequestModel.Default);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("えーと、みなとしのひらのまきこさんおさがしているんですが", "ヒラノマキコ", "ミナトシ", null)]
    [InlineData("あのー、きょーのほーそーで、てむりぐさけべさんわぶじですか", "テムリグサケベ", null, "today")]
    [InlineData("さっきのおかべあきらさん", "オカベアキラ", null, "just now")]
    [InlineData("ひらのまきこ", "ヒラノマキコ", null, null)]
    [InlineData("わたなべ、まさひろ", "ワタナベマサヒロ", null, null)]
    [InlineData("ひらのまきこ、ひらのまきこさん", "ヒラノマキコ", null, null)]
    [InlineData("せんだいしのじょーほーおおねがいします", "センダイシ", null, null)]
    public void The_person_the_place_and_the_time_are_found_in_a_request(
        string said,
        string name,
        string? place,
        string? time
    )
    {
        Question question = Understand(said);
        Assert.Equal(
            (Intent.Search, name, place, time),
            (question.Intent, question.Readings[0].Kana, question.Place?.Kana, question.When?.Name)
        );
    }

    [Theory]
    [InlineData("あの、ひとおさがしています", "NoName")]
    [InlineData("おばーちゃん", "NoName")]
    [InlineData("せんだいしの、さんおねがいします", "NoName")]
    [InlineData("もーいちどおねがいします", "Again")]
    [InlineData("つぎ", "Next")]
    [InlineData("まえ", "Earlier")]
    [InlineData("そのまえおきかせて", "Earlier")]
    [InlineData("つづき", "Later")]
    [InlineData("つづきおねがいします", "Later")]
    [InlineData("まえだかずこ", "Search")]
    [InlineData("つづきかずこさん", "Search")]
    [InlineData("つぎたかずこ", "Search")]
    public void A_request_with_no_keyword_is_no_question(string said, string intent) =>
        Assert.Equal(intent, Understand(said).Intent.ToString());

    [Fact]
    public void A_place_puts_its_namesake_first_and_excludes_nobody()
    {
        _scratch.Import(
            "radio",
            "せんだいしのひらのまきこさんへぶじです",
            "もりおかしのひらのまきこさんへでんわをください"
        );
        long[] Played(string said) =>
            [
                .. new Searcher(_scratch.Data, _scratch.Database, Sample.Judge, new SearchLimits())
                    .Search(Understand(said))
                    .Playlist.Items.Select(item => item.Hit.Message.StartMs),
            ];

        Assert.Equal([10_000, 0], Played("ひらのまきこさんおさがしています"));
        Assert.Equal([0, 10_000], Played("せんだいしのひらのまきこさんおさがしています"));
        Assert.Equal([10_000, 0], Played("あきたしのひらのまきこさんおさがしています"));
    }

    [Fact]
    public void A_time_puts_its_messages_first_and_drops_none()
    {
        _scratch.Import("radio", "ひらのまきこさんへぶじです", "ひらのまきこさんへでんわをください");
        Question question = Understand("きょーのひらのまきこさん");
        long[] Played(long todayAt) =>
            [
                .. Playlist
                    .Of(
                        PlaceAndTime.Order(_scratch.Search("ひらのまきこ").Hits, question, Sample.Judge, (message, _) =>
                            message.StartMs == todayAt
                        ),
                        new Surroundings(new Messages(_scratch.Database)),
                        new Chronology(_scratch.Data)
                    )
                    .Items.Select(item => item.Hit.Message.StartMs),
            ];

        Assert.Equal([0, 10_000], Played(todayAt: 0));
        Assert.Equal([10_000, 0], Played(todayAt: -1));
    }

    [Theory]
    [InlineData("キョー", 9, true, "boot", true)]
    [InlineData("キョー", 10, true, "boot", false)]
    [InlineData("キノー", 10, true, "earlier", true)]
    [InlineData("キョー", 10, false, "boot", true)]
    [InlineData("サッキ", 4, false, "boot", false)]
    [InlineData("サッキ", 1, false, "earlier", false)]
    public void A_day_goes_by_the_calendar_in_japan_only_under_a_verified_clock(
        string word,
        int hoursAgo,
        bool verified,
        string boot,
        bool within
    ) =>
        Assert.Equal(
            within,
            Period.Named(word)!.Holds(Now.Plus(-hoursAgo * 3_600_000L) with { Verified = verified, Boot = boot }, Now)
        );

    [Fact]
    public void The_crfs_posteriors_are_those_of_summing_over_every_labelling()
    {
        var random = new Random(1);
        double[][] Table(int rows) =>
            [
                .. Enumerable
                    .Range(0, rows)
                    .Select(_ => Enumerable.Range(0, 3).Select(_ => 4 * random.NextDouble()).ToArray()),
            ];
        (double[][] moves, double[][] scores) = (Table(3), Table(4));
        int[][] all = [.. Enumerable.Range(0, 81).Select(n => new[] { n % 3, n / 3 % 3, n / 9 % 3, n / 27 })];
        double Weight(int[] labels) =>
            Math.Exp(
                labels.Select((label, at) => scores[at][label] + (at == 0 ? 0 : moves[labels[at - 1]][label])).Sum()
            );
        double Share(Func<int[], bool> holds) => all.Where(holds).Sum(Weight) / all.Sum(Weight);
        var labelling = new Labelling(moves, scores);

        Assert.All(Enumerable.Range(0, 12), n =>
            Assert.Equal(Share(labels => labels[n / 3] == n % 3), labelling.Posteriors[n / 3][n % 3], tolerance: 1e-9)
        );
        Assert.Equal(Share(labels => labels[1] == 2 && labels[2] == 0), labelling.Pair(2, 2, 0), tolerance: 1e-9);
        Assert.Equal(Share(labels => labels == all[40]), labelling.Of(all[40]), tolerance: 1e-9);
    }

    [Fact]
    public void Training_learns_a_label_that_only_its_neighbour_shows()
    {
        (string, double)[][] Features(string word) =>
            [
                [(word, 1)],
                [("any", 1)],
            ];
        Crf crf = CrfTraining.Fit(
            [.. Enumerable.Range(0, 100).Select(n => (Features($"word{n % 2}"), new[] { n % 2, n % 2 }))],
            labels: 2
        );
        Assert.All([0, 1], label => Assert.InRange(crf.Label(Features($"word{label}")).Posteriors[1][label], 0.9, 1));
    }

    [Theory]
    [InlineData(90)]
    [InlineData(210)]
    [InlineData(380)]
    public void Pitch_is_the_fundamental_even_when_the_second_harmonic_is_louder(double hertz)
    {
        double[] track = Pitch.Track([
            .. Sample.Tone(0.5, hertz, level: 0.2f).Zip(Sample.Tone(0.5, 2 * hertz, level: 0.4f), (a, b) => a + b),
            .. Sample.Silence(0.3),
        ]);
        Assert.All(track[3..22], found => Assert.Equal(1, found / hertz, tolerance: 0.02));
        Assert.All(track[28..], found => Assert.Equal(0, found));
    }

    [Fact]
    public void A_leap_of_an_octave_is_corrected() =>
        Assert.Equal([200, 202, 204, 0, 206, 208, 210], Pitch.WithoutOctaveErrors([200, 202, 408, 0, 103, 208, 210]));

    [Fact]
    public void The_polyline_bends_where_the_pitch_does_and_a_dip_is_a_joint()
    {
        var contour = new Contour([
            .. Enumerable.Range(0, 41).Select(n => 160.0 - 2 * n),
            .. Enumerable.Range(1, 8).Select(n => 80.0 + 10 * n),
            .. Enumerable.Range(1, 40).Select(n => 160.0 - 2 * n),
        ]);
        Assert.Equal([0, 40, 48, 88], contour.Corners);
        Assert.Equal(40, Assert.Single(contour.Joints).Frame);
    }

    [Fact]
    public void A_spoken_filler_is_a_phrase_of_its_own_and_only_the_name_is_kept_of_the_sound()
    {
        Question question = new RequestReader(Sample.Model, Sample.Judge, _parser).Read(Sample.Question("request"));
        ParsedRequest parse = question.Request!;

        Assert.Equal(
            "エト",
            Kana.Spell(
                PhoneSlot.BestPhones(parse.Slots.Where(slot => Assert.Single(parse.Prosody!.Fillers).Holds(slot.Frame)))
            )
        );
        Assert.Equal(
            [true, false, false],
            new[] { Sample.Names[3], "さくらまち", "さがしている" }.Select(words =>
                Sample.Says(question.NameIn(Sample.Question("request")), words)
            )
        );
    }

    /// <summary>A comma is a pause.</summary>
    private Question Understand(string said)
    {
        List<PhoneSlot> slots = [];
        Array.ForEach(said.Split('、'), phrase =>
            slots.AddRange(Sample.Said(phrase, slots.Count == 0 ? 0.3 : slots[^1].Frame / 50.0 + 0.45))
        );
        // The voice rises at each phrase and falls through it.
        double[] hertz = new double[slots[^1].Frame + 20];
        foreach ((int n, PhoneSlot slot) in slots.Index())
        {
            hertz
                .AsSpan((int)slot.Frame, 4)
                .Fill(n > 0 && slot.Frame - slots[n - 1].Frame < 10 ? hertz[slots[n - 1].Frame] - 1 : 150);
        }

        return new RequestReader(Sample.Model, Sample.Judge, _parser).Understand(
            _parser.Parse([.. slots], new Contour(hertz), null)
        );
    }
}
