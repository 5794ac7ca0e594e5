using Anpi.Archive;
using Anpi.Files;
using Anpi.Manuscripts;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Takes manuscripts in from the watched folder, and has them ready before a question needs them.</summary>
internal sealed class Librarian(DataFolder data, string? folder, LatestText latest, Faults faults, Action<string> log)
{
    private const int EveryMs = 700;
    private const string FolderOnCard = "/boot/firmware/manuscripts";

    private readonly ManuscriptFolder _folder = new(data.Manuscripts, folder ?? DefaultFolder(data), log);

    public void Round(CancellationToken stop)
    {
        try
        {
            IReadOnlyCollection<string> problems = _folder.Check(stop);
            faults.ReportAll(this, Fault.BadManuscript, problems);
            Preload();
        }
        catch (Exception error) when (Storage.IsFailure(error) || error is BadInputException or NewerFormatException)
        {
            faults.Report(this, Fault.BadManuscript, error.Message);
        }

        stop.WaitHandle.WaitOne(EveryMs);
    }

    private static string DefaultFolder(DataFolder data) => Directory.Exists(FolderOnCard) ? FolderOnCard : data.Inbox;

    /// <summary>Each of these is built when it is first read after a change.</summary>
    private void Preload()
    {
        _ = latest.ListedNames;
        _ = latest.Adaptation;
    }
}
