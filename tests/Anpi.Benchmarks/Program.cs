using System.Globalization;
using Anpi.Benchmarks;
using Anpi.Recognition;
using Anpi.Search;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
static string Words(string project) => Path.Combine(project, "device/model/words.bin");
(string Usage, string Does, Action<string[]> Run)[] jobs =
[
    ("words DATA PROJECT", "build words.bin", a => WordModelBuilder.Build(a[0], a[1]).Save(Words(a[1]))),
    ("write-arpa", "print the n-gram for broadcasts as ARPA", _ => Arpa.Write(Console.Out, WordModel.Default.Broadcast, WordModel.Default.Tokens)),
    ("read-arpa FILE PROJECT", "put an ARPA n-gram over the same tokens in its place", a => WordModel.Default.With([Arpa.Read(a[0], WordModel.Default.Numbers), .. WordModel.Default.Models[1..]]).Save(Words(a[1]))),
    ("tune-words DATA SETTINGS...", "word errors on held-out speakers for decoder settings such as 0.9,0,5.5,12.5,300,8", a => WordErrors.OnHeldOut(a[0], a[1..])),
    ("requests PROJECT SIMULATED", "list the requests for scripts/train/ask.py to speak", a => RequestList.Write(a[0], Path.Combine(a[1], "requests"))),
    ("fit-requests DATA SIMULATED PROJECT", "fit requests.json, and print Yamamoto's table 3", a => RequestTraining.Run(a[0], a[1], a[2])),
    ("calibrate SIMULATED PROJECT", "fit calibration.json, print the simulation's tables, and draw the plots", a => Calibrate.Run(a[0], a[1])),
    ("simulation SIMULATED PROJECT", "those tables and plots for the shipped calibration.json", a => Calibrate.Measure(a[0], a[1])),
    ("phones SUITE", "phone error rates", a => PhoneErrors.Run(a[0])),
    ("subwords SUITE", "Iwata's table 4", a => SubwordTable.Run(a[0])),
    ("retrieval SUITE", "Katsurada's table 1, and one transcript against two", a => RetrievalTable.Run(a[0])),
    ("word-errors SUITE", "Matsui's table 2", a => WordErrors.OnSuite(a[0])),
    ("boundaries SUITE", "whole messages with and without the words", a => Boundaries.Run(a[0])),
    ("sentences SUITE SIMULATED", "spoken questions with each method of understanding switched off", a => SentenceTable.Run(a[0], a[1])),
    ("spotting SIMULATED test|tuning [RADIUS...]", "Komatsu's experiment", a => Array.ForEach([.. a[2..].Select(double.Parse).DefaultIfEmpty(Spotter.Radius)], radius => SpottingExperiment.Run(a[0], a[1], radius))),
    ("buried SUITE HOURS PROJECT", "accuracy, speed and the first pass's losses in a large archive", a => Buried.Run(a[0], double.Parse(a[1]), a[2])),
    ("crowd FOLDER SECONDS", "30 phones search an archive while the box records and answers its button", a => Crowd.Run(a[0], double.Parse(a[1]))),
    ("visitors PORT COUNT SECONDS", "those phones alone, against a page on this machine", a => Visitors.Run(int.Parse(a[0]), int.Parse(a[1]), double.Parse(a[2]))),
    ("kills FOLDER ROUNDS", "kill the service at random moments, and check that nothing is lost", a => Console.WriteLine(Kills.Run(a[0], int.Parse(a[1]), seed: 1) is var (messages, seconds, loss)
        ? $"{a[1]} kills; {seconds:F0} s recorded in {messages} messages, the same as after a rebuild; at most {loss:F1} s lost at a kill" : "")),
    ("soak FOLDER HOURS FILE...", "feed the service for hours; report memory, retention and the delay of answers", a => Soak.Run(a[0], double.Parse(a[1]), a[2..])),
];
if (Array.Find(jobs, job => job.Usage.Split(' ') is var usage && usage[0] == args.FirstOrDefault() && args.Length >= usage.Count(word => word[0] != '[')).Run is not { } run)
{
    Console.Error.WriteLine("Usage: scripts/bench JOB" + string.Concat(jobs.Select(job => $"\n  {job.Usage,-44}{job.Does}")));
    return 2;
}

run(args[1..]);
return 0;
