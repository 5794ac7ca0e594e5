using Anpi.Recognition;
using Anpi.Training;

Job[] jobs =
[
    new("words DATA PROJECT", "build words.bin", a => WordModelBuilder.Build(a[0], a[1]).Save(Words(a[1]))),
    new("names DATA PROJECT", "build names.bin", a =>
        NameModelBuilder.Build(a[0], a[1]).Save(Path.Combine(a[1], "device/model/names.bin"))
    ),
    new("write-arpa", "print the n-gram for broadcasts as ARPA", _ =>
        Arpa.Write(Console.Out, WordModel.Default.Broadcast, WordModel.Default.Tokens)
    ),
    new("read-arpa FILE PROJECT", "put an ARPA n-gram over the same tokens in its place", a => ReadArpa(a[0], a[1])),
    new("requests PROJECT SIMULATED", "list the requests for scripts/train/ask.py to speak", a =>
        RequestList.Write(a[0], Path.Combine(a[1], "requests"))
    ),
    new("fit-requests SIMULATED PROJECT", "fit requests.json", a => RequestTraining.Run(a[0], a[1])),
    new("hear SIMULATED", "run the net over every simulated sound, for the jobs below", a =>
        SimulatedSuite.HearAll(a[0])
    ),
    new("programme SIMULATED PROJECT", "fit programme.json", a => ProgrammeTraining.Run(a[0], a[1])),
    new("errors SIMULATED PROJECT", "fit errors.json", a => ErrorFitting.Run(a[0], a[1])),
    new("calibrate SIMULATED PROJECT", "fit calibration.json", a => Calibrate.Run(a[0], a[1])),
];
return Job.Dispatch("scripts/train/fit", jobs, args);

static string Words(string project) => Path.Combine(project, "device/model/words.bin");

static void ReadArpa(string path, string project)
{
    WordModel shipped = WordModel.Default;
    NGram broadcast = Arpa.Read(path, shipped.Numbers);
    shipped.With([broadcast, .. shipped.Models[1..]]).Save(Words(project));
}
