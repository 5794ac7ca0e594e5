using System.Globalization;

namespace Anpi.Training;

/// <summary>Something that a tool does when it is named on the command line.</summary>
/// <param name="Usage">Its name and then its arguments. Those in square brackets may be left out.</param>
internal sealed record Job(string Usage, string Does, Action<string[]> Run)
{
    /// <summary>Runs the job that the arguments name, or lists them all.</summary>
    /// <returns>The exit status.</returns>
    public static int Dispatch(string tool, Job[] jobs, string[] arguments)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        if (Array.Find(jobs, job => job.Accepts(arguments)) is { } chosen)
        {
            chosen.Run(arguments[1..]);
            return 0;
        }

        Console.Error.WriteLine($"Usage: {tool} JOB");
        foreach (Job job in jobs)
        {
            Console.Error.WriteLine($"  {job.Usage, -44}{job.Does}");
        }

        return 2;
    }

    private bool Accepts(string[] arguments)
    {
        string[] words = Usage.Split(' ');
        int required = words.Count(word => word[0] != '[');
        return words[0] == arguments.FirstOrDefault() && arguments.Length >= required;
    }
}
