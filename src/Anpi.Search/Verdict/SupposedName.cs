using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>A name that may have been asked for, or read.</summary>
internal sealed record SupposedName(Pronunciation Way)
{
    public NamePrior Prior { get; } = NameModel.Default.Prior(Way);

    public string Sound { get; } = Way.Sound;
}
