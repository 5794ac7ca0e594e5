using Anpi.Device;
using Anpi.Manuscripts;
using Anpi.Web.Templates;

namespace Anpi.Web;

/// <summary>Reads the files sent from the technicians' page, and holds the last one until it is taken.</summary>
internal sealed class StaffUploads(ManuscriptShelf shelf)
{
    private const int MaxPeopleShown = 300;

    private Manuscript? _pending;

    /// <summary>It has a thread of its own, whose low priority the reader inherits, so visitors' searches do not wait.</summary>
    public static Task<Manuscript> Read(string path, string label, CancellationToken abandoned) =>
        Task.Factory.StartNew(
            () =>
            {
                Worker.SetPriority(Priority.Background);
                return IsolatedReader.Default.Read(path, label, abandoned);
            },
            abandoned,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public static OmissionsView ViewOfOmissions(Manuscript manuscript, bool isOpen)
    {
        Omissions omissions = manuscript.Omissions ?? Omissions.None;
        return new OmissionsView(omissions.Count, [.. omissions.Rows.Select(Describe)], omissions.PassedOver, isOpen);
    }

    public UploadView Preview(Manuscript manuscript)
    {
        Volatile.Write(ref _pending, manuscript);
        Manuscript[] earlier = shelf.Predecessors(manuscript);
        return new UploadView.Preview(
            manuscript.Name,
            manuscript.Hash,
            manuscript.People.Length,
            manuscript.Lines.Length,
            [.. manuscript.People.Take(MaxPeopleShown).Select(Describe)],
            ViewOfOmissions(manuscript, isOpen: true),
            [.. earlier.Select(old => old.Name)],
            Array.Find(earlier, manuscript.ReadsWorseThan)?.Name
        );
    }

    public UploadView Take(string hash)
    {
        Manuscript? pending = Volatile.Read(ref _pending);
        if (pending is null || pending.Hash != hash)
        {
            return new UploadView.Expired();
        }

        UploadView stored = Store(pending);
        Interlocked.CompareExchange(ref _pending, null, pending);
        return stored;
    }

    public UploadView Store(Manuscript manuscript)
    {
        (Manuscript stored, Manuscript[] replaced) = shelf.Add(manuscript);
        return new UploadView.Stored(stored.Name, stored.People.Length, [.. replaced.Select(old => old.Name)]);
    }

    private static string Describe(Person person)
    {
        string readings = person.Readings.Length == 0 ? "読み方がわかりません" : string.Join("、", person.Readings);
        string source = person.Furigana || person.Readings.Length == 0 ? "" : "（辞書の読み）";
        return $"{person.Written}：{readings}{source}";
    }

    private static string Describe(SkippedRow row)
    {
        Position at = row.Position;
        string sheet = at.Sheet == "" ? "" : $"シート「{at.Sheet}」の";
        string page = at.Page > 0 ? $"{at.Page}ページの" : "";
        if (at.Row == 0)
        {
            return $"{sheet}{page}全部（文字のない画像です）";
        }

        return $"{sheet}{page}{at.Row}行目：{(row.Text == "" ? "名前の欄が空です" : row.Text)}";
    }
}
