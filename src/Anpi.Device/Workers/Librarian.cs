using Anpi.Archive;
using Anpi.Files;
using Anpi.Manuscripts;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Takes manuscripts in from the watched folder, and has them ready before a question needs them.</summary>
internal sealed class Librarian(DataFolder data, string? folder, LatestText latest, Faults faults, Action<string> log)
{
    private const int EveryMs = 700;
    private const string OnCard = "/boot/firmware/manuscripts";

    private readonly ManuscriptFolder _folder = new(
        data.Manuscripts,
        folder ?? (Directory.Exists(OnCard) ? OnCard : data.Inbox),
        log
    );

    public void Round(CancellationToken stop)
    {
        try
        {
            faults.Report(
                this,
                Fault.BadManuscript,
                _folder.Check() is { Count: > 0 } problems ? string.Join("; ", problems) : null
            );
            _ = (latest.ListedNames, latest.Adaptation);
        }
        catch (Exception error) when (Storage.IsFailure(error) || error is BadInputException or NewerFormatException)
        {
            faults.Report(this, Fault.BadManuscript, error.Message);
        }

        stop.WaitHandle.WaitOne(EveryMs);
    }
}
