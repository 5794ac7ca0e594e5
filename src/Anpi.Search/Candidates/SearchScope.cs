using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>What all the searches for one question share.</summary>
internal sealed record SearchScope(
    ArchiveSize Size,
    Deadline Deadline,
    IdRange Ids,
    int Wanted = 0,
    bool Exhaustive = false
);
