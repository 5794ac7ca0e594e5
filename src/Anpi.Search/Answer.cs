using Anpi.Archive;

namespace Anpi.Search;

internal enum Verdict
{
    None,
    Maybe,
    Found,
}

/// <param name="AtMs">Where the match begins in the source.</param>
/// <param name="Confidence">The probability that the name asked for is the one broadcast.</param>
internal sealed record Hit(Message Message, long AtMs, double Confidence, Verdict Verdict);

/// <param name="Hits">Best first, whatever the verdict.</param>
internal sealed record Answer(Verdict Verdict, IReadOnlyList<Hit> Hits, Coverage Coverage);
