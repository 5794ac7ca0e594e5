using Anpi.Archive;

namespace Anpi.Search;

/// <summary>What a match is judged against, however little of the archive is searched.</summary>
/// <param name="Names">From <see cref="Judge.NamesIn"/>.</param>
internal sealed record ArchiveSize(Coverage Coverage, double Names)
{
    public double Hours => Coverage.SearchableSeconds / 3600;
}
