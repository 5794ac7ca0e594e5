namespace Anpi.Tests;

/// <param name="Good">Inputs that the parser accepts, from which the others are made.</param>
/// <param name="Parse">Parses an input, and checks what comes of it.</param>
/// <param name="Refusals">The exceptions that the parser's callers expect.</param>
internal sealed record FuzzTarget(string Name, byte[][] Good, Action<byte[]> Parse, params Type[] Refusals)
{
    /// <summary>A format with checksums needs its own, or no damage would get past them.</summary>
    public Func<byte[], Random, byte[]> Mutate { get; init; } = Mutation.Of;

    public byte[] Input(int seed)
    {
        var random = new Random(seed);
        return Mutate(Good[random.Next(Good.Length)], random);
    }
}
