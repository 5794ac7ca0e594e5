using Anpi.Archive;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>The page's own connection to the database, and what searches through it. Only the work queue's thread uses it.</summary>
internal sealed class ArchiveConnection : IDisposable
{
    public ArchiveConnection(Site site, AcousticModel model)
    {
        SearchLimits configured = site.Settings.Search;
        int megabytes = Math.Max(SearchLimits.LeastMegabytes, configured.Megabytes / 2);
        SearchLimits limits = configured with { Megabytes = megabytes };

        Database = Database.ToRead(site.Data.Database);
        Judge = new Judge(Calibration.Default);
        Searcher = new Searcher(site.Data, Database, Judge, limits, site.Latest);
        Decoder = new WordDecoder();
        Watcher = new Watcher(site.Data, Database, model, Judge, site.Latest, site.Visitors);
    }

    public Database Database { get; }

    public Extents Extents { get; } = new();

    public Judge Judge { get; }

    public Searcher Searcher { get; }

    public WordDecoder Decoder { get; }

    public Watcher Watcher { get; }

    public void Dispose() => Database.Dispose();
}
