namespace Anpi.Device;

/// <summary>A card is plugged in, but must be left alone for now.</summary>
/// <param name="fault">Null when nothing is wrong, and the card is only being tested.</param>
internal sealed class CardWithheldException(Fault? fault, string reason) : IOException(reason)
{
    public Fault? Fault => fault;
}
