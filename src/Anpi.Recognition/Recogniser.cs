using System.Runtime.InteropServices;
using Anpi.Audio;
using Anpi.Phonetics;

namespace Anpi.Recognition;

/// <summary>
/// Sound to phone slots, in constant memory. The net runs on fixed blocks counted from the start of the recording,
/// each with its full context, so any chunking gives the same slots.
/// </summary>
/// <param name="firstFrame">Where the sound begins: 0, or a value of <see cref="StartFor"/>.</param>
public sealed class Recogniser(AcousticModel model, long firstFrame = 0)
{
    public const int SamplesPerFrame = PhoneSlot.FrameMs * Sound.SamplesPerMs;

    // A block is 3.2 s. Longer blocks waste less on context, shorter ones bring news sooner.
    private const int BlockFrames = 160;
    private const int ValuesPerFrame = 2 * FeatureStream.Bands;

    private readonly FeatureStream _features = new();
    private readonly SlotDecoder _decoder = new(firstFrame);
    private readonly List<float> _pending = [];
    private int _contextFrames;

    /// <summary>Every slot before this frame has been returned.</summary>
    public long Settled => _decoder.Settled;

    /// <summary>How many feature values the next block takes, with its context on both sides.</summary>
    private int ValuesForBlock => (_contextFrames + BlockFrames + AcousticModel.ContextFrames) * ValuesPerFrame;

    /// <summary>Where to start so that the slots from <paramref name="frame"/> on equal those of an unbroken run.</summary>
    public static long StartFor(long frame) => Math.Max(0, frame / BlockFrames - 2) * BlockFrames;

    public static PhoneSlot[] Recognise(AcousticModel model, ReadOnlySpan<float> samples)
    {
        var recogniser = new Recogniser(model);
        return [.. recogniser.Push(samples), .. recogniser.Finish()];
    }

    public List<PhoneSlot> Push(ReadOnlySpan<float> samples)
    {
        _features.Push(samples, _pending);
        List<PhoneSlot> slots = [];
        while (_pending.Count >= ValuesForBlock)
        {
            Run(ValuesForBlock, BlockFrames, slots);
            int spentFrames = _contextFrames + BlockFrames - AcousticModel.ContextFrames;
            _pending.RemoveRange(0, spentFrames * ValuesPerFrame);
            _contextFrames = AcousticModel.ContextFrames;
        }

        return slots;
    }

    public List<PhoneSlot> Finish()
    {
        _features.Finish(_pending);
        List<PhoneSlot> slots = [];
        int frames = (_pending.Count + ValuesPerFrame - 1) / ValuesPerFrame - _contextFrames;
        if (frames > 0)
        {
            Run(_pending.Count, frames, slots);
        }

        _decoder.Finish(slots);
        return slots;
    }

    private void Run(int values, int frames, List<PhoneSlot> slots)
    {
        ReadOnlySpan<float> features = CollectionsMarshal.AsSpan(_pending)[..values];
        bool isSilent = !features.ContainsAnyExcept(features[0]);
        float[] posteriors = isSilent ? [] : model.Posteriors(features);
        Span<float> silence = stackalloc float[AcousticModel.Tokens];
        silence[AcousticModel.Blank] = 1;
        for (int frame = _contextFrames; frame < _contextFrames + frames; frame++)
        {
            Span<float> tokens = isSilent
                ? silence
                : posteriors.AsSpan(frame * AcousticModel.Tokens, AcousticModel.Tokens);
            _decoder.Push(tokens, slots);
        }
    }
}
