namespace Anpi.Search;

/// <summary>
/// The papers' methods that change hardly any answer on today's benchmarks. The product runs them all, and the benchmarks
/// switch each off to measure it. The shipped weights were fitted with all of them on, so an ablation fits its own.
/// </summary>
public sealed record PaperMethods
{
    public static PaperMethods All { get; } = new();

    /// <summary>Iwata's continuous DP over SPS units, as evidence for the verdict. See <see cref="Search.SubwordDp"/>.</summary>
    public bool SubwordDp { get; init; } = true;

    /// <summary>Katsurada's distance by distinctive features, in the judge's <see cref="Confusions"/>.</summary>
    public bool FeatureDistance { get; init; } = true;

    /// <summary>Iwata's Bhattacharyya distance between phones, in the judge's <see cref="Confusions"/>.</summary>
    public bool AcousticDistance { get; init; } = true;

    /// <summary>
    /// Yamamoto's second pass, with language models mixed by category. Without it, a request's words and categories
    /// are those of the first pass. See <see cref="RequestParser"/>.
    /// </summary>
    public bool SecondPass { get; init; } = true;

    /// <summary>
    /// Komatsu's phrase structure from pitch, which marks a request's fillers and its important phrase.
    /// See <see cref="Search.Prosody"/>.
    /// </summary>
    public bool Prosody { get; init; } = true;
}
