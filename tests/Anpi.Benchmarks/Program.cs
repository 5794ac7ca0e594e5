using System.Globalization;
using Anpi.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["calibrate", string simulated, string project]:
        Calibrate.Run(simulated, project);
        return 0;
    default:
        Console.Error.WriteLine("""
            Usage: scripts/bench JOB
              calibrate SIMULATED PROJECT   fit the verdict on simulated broadcasts; write calibration.json and the plots
            """);
        return 2;
}
