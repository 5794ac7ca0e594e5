using System.Collections.Concurrent;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Testing;

/// <summary>
/// Sound cards with a radio, a microphone and a speaker plugged into them. As with ALSA, a card can be opened once in
/// each direction. Inputs run at twenty times real time.
/// </summary>
internal sealed class Room
{
    private const int BlockSamples = Sound.Rate / 10;
    private const int BlockMs = 5;
    private const float EchoGain = 0.1f;
    private const float NoiseLevel = 0.003f;

    private readonly ConcurrentDictionary<string, Input> _inputs = new();
    private readonly ConcurrentDictionary<string, Output> _outputs = new();

    public SoundCard[] Plugged { get; set; } = [];

    public SoundCard? RadioIn { get; set; }

    /// <summary>Where a second radio with the same programme is plugged in.</summary>
    public SoundCard? SecondRadioIn { get; set; }

    public SoundCard? MicrophoneIn { get; set; }

    /// <summary>Null while the speaker is switched off.</summary>
    public SoundCard? SpeakerIn { get; set; }

    /// <summary>The speaker's card plays nothing for this many openings.</summary>
    public int Hiccups { get; set; }

    /// <summary>The microphone and the speaker are a speakerphone's.</summary>
    public bool CancelsEcho { get; set; }

    /// <summary>The radio's sound at a gain of 0 dB. It is repeated.</summary>
    public float[] Programme { get; init; } = Sample.Broadcast;

    public ConcurrentDictionary<string, int> GainsDb { get; } = new();

    /// <summary>What the people in the room heard, in seconds for each write.</summary>
    public ConcurrentQueue<double> Audible { get; } = new();

    public CardDriver Driver =>
        new(
            List: () => Plugged,
            Capture: pcm => Claim(_inputs, pcm, new Input(this, pcm)),
            Playback: pcm => Claim(_outputs, pcm, new Output(this, pcm)),
            SetForCapture: SetGain,
            SetForPlayback: _ => { }
        );

    public void Say(float[] sound)
    {
        if (MicrophoneIn is { } card && _inputs.TryGetValue(card.Pcm, out Input? input))
        {
            input.Hear(sound);
        }
    }

    private static T Claim<T>(ConcurrentDictionary<string, T> open, string pcm, T device) =>
        open.TryAdd(pcm, device) ? device : throw new IOException($"{pcm}: Device or resource busy");

    private GainRange? SetGain(SoundCard card, int gainDb)
    {
        GainsDb[card.Pcm] = Math.Clamp(gainDb, -12, 23);
        return new GainRange(-12, 23);
    }

    private sealed class Input(Room room, string pcm) : ISoundInput
    {
        private readonly ConcurrentQueue<float> _heard = new();
        private int _blocks;

        public void Hear(float[] sound) => Array.ForEach(sound, _heard.Enqueue);

        public RawBlock? Read()
        {
            Thread.Sleep(BlockMs);
            float[] samples = Sample.Noise((double)BlockSamples / Sound.Rate, NoiseLevel, seed: _blocks);
            bool hasRadio = pcm == room.RadioIn?.Pcm || pcm == room.SecondRadioIn?.Pcm;
            float radioGain = hasRadio ? MathF.Pow(10, room.GainsDb[pcm] / 20f) : 0;
            for (int n = 0; n < samples.Length; n++)
            {
                _heard.TryDequeue(out float fromRoom);
                float fromRadio = radioGain * room.Programme[(_blocks * BlockSamples + n) % room.Programme.Length];
                samples[n] = Math.Clamp(samples[n] + fromRoom + fromRadio, -1, 1);
            }

            _blocks++;
            return new RawBlock(samples, Sound.Rate, Channels: 1);
        }

        public void Dispose() => room._inputs.TryRemove(pcm, out _);
    }

    private sealed class Output(Room room, string pcm) : ISoundOutput
    {
        public void Write(float[] samples)
        {
            if (pcm != room.SpeakerIn?.Pcm || room.Hiccups > 0)
            {
                return;
            }

            room.Audible.Enqueue((double)samples.Length / Sound.Rate);
            if (!room.CancelsEcho)
            {
                room.Say(Array.ConvertAll(samples, sample => sample * EchoGain));
            }
        }

        public void Drain() { }

        public void Drop() { }

        public void Dispose()
        {
            if (pcm == room.SpeakerIn?.Pcm && room.Hiccups > 0)
            {
                room.Hiccups--;
            }

            room._outputs.TryRemove(pcm, out _);
        }
    }
}
