using Anpi.Audio;

namespace Anpi.Device;

/// <summary>Where the appliance meets the world. The box, the demo and the tests differ in these alone.</summary>
/// <param name="Radio">A station's card or command. It is asked once for two stations that share one.</param>
/// <param name="Clock">The time that people meet: it paces the dialogue and stamps the recordings.</param>
/// <param name="Time">
/// Times retries and notices stalls. It is apart from <paramref name="Clock"/> so that a test can let hours pass in
/// the dialogue without starving the recorder.
/// </param>
/// <param name="Supervise">Called every few seconds, to check parts that raise no events.</param>
/// <param name="Cards">Finds out which sound card is which; null where the sound does not come from cards.</param>
public sealed record Edges(
    Func<StationSettings, Connector<ISoundInput>> Radio,
    Connector<ISoundInput> Microphone,
    Connector<ISoundOutput> Speaker,
    Func<Faults, IPanel> Panel,
    Clock Clock,
    TimeProvider Time,
    Action<Faults>? Supervise = null,
    CardKeeper? Cards = null
);
