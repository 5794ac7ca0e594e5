using Anpi.Archive;
using Anpi.Device;
using Anpi.Search;

namespace Anpi.Web;

/// <summary>What the page is a page of.</summary>
/// <param name="Service">What the service says of itself; null when none runs.</param>
public sealed record Site(DataFolder Data, Settings Settings, LatestText Latest, Func<ServiceReport?> Service)
{
    /// <summary>The box's own address on its access point. Android takes a private one for a network with no page to open.</summary>
    public const string AccessPoint = "http://192.0.2.1:80";

    private const int MaxVisitorWatches = 500;

    public Clock Clock { get; } = Clock.Of(Data);

    /// <summary>Apart from the box's own list, so that the speaker never announces what a visitor watches.</summary>
    public WatchList Visitors { get; } = new(Data.VisitorWatches, MaxVisitorWatches);
}
