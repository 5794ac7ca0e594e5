using Anpi.Archive;
using Anpi.Device;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>The archive, settings and service that the web page shows.</summary>
/// <param name="Service">What the service says of itself; null when none runs.</param>
public sealed record Site(DataFolder Data, Settings Settings, LatestText Latest, Func<ServiceReport?> Service)
{
    /// <summary>
    /// The box's own address on its access point. It is not a private address, because Android would then take the
    /// network for one with no page to open.
    /// </summary>
    public const string AccessPoint = "http://192.0.2.1:80";

    private const int MaxVisitorWatches = 500;

    internal Clock Clock { get; } = Clock.Of(Data);

    /// <summary>These are kept apart from the box's own list, so that the speaker never announces what a visitor watches.</summary>
    internal WatchList Visitors { get; } = new(Data.VisitorWatches, MaxVisitorWatches);
}
