using Anpi.Benchmarks;
using Anpi.Search;

Job[] jobs =
[
    new(
        "tune-words DATA SETTINGS...",
        "word errors on held-out speakers for decoder settings such as 0.9,0,5.5,12.5,300,8",
        a => WordErrors.OnHeldOut(a[0], a[1..])
    ),
    new("simulation SIMULATED PROJECT", "the simulation's tables and plots", a => SimulationTables.Run(a[0], a[1])),
    new("conditions SIMULATED", "spoken questions in noise, in halls and at other rates", a =>
        SimulationTables.Conditions(a[0])
    ),
    new("ablations SIMULATED", "the verdict with each part switched off", a => SimulationTables.Ablations(a[0])),
    new("keywords DATA SIMULATED PROJECT", "Yamamoto's table 3", a => KeywordErrors.Run(a[0], a[1], a[2])),
    new("phones SUITE", "phone error rates", a => PhoneErrors.Run(a[0])),
    new("subwords SUITE", "Iwata's table 4", a => SubwordTable.Run(a[0])),
    new("retrieval SUITE", "Katsurada's table 1, and one transcript against two", a => RetrievalTable.Run(a[0])),
    new("word-errors SUITE", "Matsui's table 2", a => WordErrors.OnSuite(a[0])),
    new("shapes SIMULATED", "how well programmes are split, and repeats known", a => Shapes.Run(a[0])),
    new("sentences SUITE SIMULATED", "spoken questions with each method of understanding switched off", a =>
        SentenceTable.Run(a[0], a[1])
    ),
    new("spotting SIMULATED test|tuning [RADIUS...]", "Komatsu's experiment", a => RunSpotting(a[0], a[1], a[2..])),
    new("months-folder FOLDER HOURS", "make a data folder of months of radio, from copies", a =>
        MonthsFolder.Make(Anpi.Archive.DataFolder.Open(a[0]), int.Parse(a[1]))
    ),
    new("made-up FILE HOURS PROJECT", "write a transcript of messages that all have new names", a =>
        File.WriteAllLines(a[0], new MadeUpTranscript(a[2]).Lines(double.Parse(a[1])))
    ),
    new("buried SUITE FOLDER", "a suite's answers, reads and first pass inside a large archive", a =>
        Buried.Run(a[0], a[1])
    ),
    new("crowd FOLDER SECONDS [NAMES]", "30 phones search an archive while the box records and answers its button", a =>
        Crowd.Run(a[0], double.Parse(a[1]), int.Parse(a.ElementAtOrDefault(2) ?? "0"))
    ),
    new("visitors PORT COUNT SECONDS", "those phones alone, against a page on this machine", a =>
        Console.WriteLine(Visitors.Run(int.Parse(a[0]), int.Parse(a[1]), double.Parse(a[2])))
    ),
    new("hour FOLDER MINUTES FILE...", "the service's processor time for an hour of radio, and its memory", a =>
        HourOfRadio.Run(a[0], double.Parse(a[1]), a[2..])
    ),
    new("months FOLDER HOURS", "start the service on months of radio with 600 watches, whole and ruined", a =>
        Months.Run(a[0], int.Parse(a[1]))
    ),
    new("months-start DATA MESSAGE", "one of those starts alone", a => MonthsStart.Run(a[0], a[1])),
    new("share FOLDER", "carry a day of radio to another box by a stick's folder", a => SharedDay.Run(a[0])),
    new("kills FOLDER ROUNDS", "kill the service at random moments, and check that nothing is lost", a =>
        RunKills(a[0], int.Parse(a[1]))
    ),
    new(
        "soak FOLDER HOURS FILE...",
        "feed the service for hours; report memory, retention and the delay of answers",
        a => Soak.Run(a[0], double.Parse(a[1]), a[2..])
    ),
];
return Job.Dispatch("scripts/bench", jobs, args);

static void RunSpotting(string simulated, string purpose, string[] radii)
{
    double[] parsed = [.. radii.Select(double.Parse).DefaultIfEmpty(Spotter.Radius)];
    foreach (double radius in parsed)
    {
        SpottingExperiment.Run(simulated, purpose, radius);
    }
}

static void RunKills(string folder, int rounds)
{
    var (messages, seconds, loss) = Kills.Run(folder, rounds, seed: 1);
    Console.WriteLine(
        $"{rounds} kills; {seconds:F0} s recorded in {messages} messages, the same as after a rebuild; at most {loss:F1} s lost at a kill"
    );
}
