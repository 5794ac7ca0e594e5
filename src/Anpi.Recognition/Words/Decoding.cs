namespace Anpi.Recognition;

/// <summary>How the decoder weighs and prunes, in nats. The defaults gave the fewest word errors for their time on held-out speakers.</summary>
/// <param name="Deletion">For a phone that has no slot.</param>
/// <param name="WordEnds">The most histories that go on from one slot.</param>
public sealed record Decoding(
    float LanguageWeight = 0.9f,
    float WordBonus = 0,
    float Deletion = 5.5f,
    float Width = 12.5f,
    int Paths = 300,
    int WordEnds = 8
);
