using System.Globalization;
using Anpi.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["calibrate", string simulated, string project]:
        Calibrate.Run(simulated, project);
        return 0;
    case ["subwords", string suite]:
        SubwordTable.Run(suite);
        return 0;
    case ["phones", string suite]:
        PhoneErrors.Run(suite);
        return 0;
    case ["kills", string folder, string rounds]:
        (int messages, double seconds, double loss) = Kills.Run(folder, int.Parse(rounds), seed: 1);
        Console.WriteLine($"{rounds} kills; {seconds:F0} s recorded in {messages} messages, the same as after a rebuild; at most {loss:F1} s lost at a kill");
        return 0;
    case ["soak", string folder, string hours, _, ..]:
        Soak.Run(folder, double.Parse(hours), args[3..]);
        return 0;
    default:
        Console.Error.WriteLine("""
            Usage: scripts/bench JOB
              calibrate SIMULATED PROJECT   fit the verdict on simulated broadcasts; write calibration.json and the plots
              phones SUITE                  the phone error rate on a suite's folder
              subwords SUITE                Iwata's table 4 on a suite's folder
              kills FOLDER ROUNDS           kill the service at random moments, and check that nothing is lost
              soak FOLDER HOURS FILE...     feed the service for hours; report memory, retention and the delay of answers
            """);
        return 2;
}
