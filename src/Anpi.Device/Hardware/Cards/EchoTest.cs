using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The output that is heard in the room, and the inputs that hear it, the loudest first.</summary>
internal sealed record Echo(ChosenCard Speaker, SoundCard[] InRoom);

/// <summary>Plays a <see cref="Sweep"/> on each output in turn, while every input listens. No sound is kept.</summary>
internal static class EchoTest
{
    // The time after the sweep for the buffers and the way through the room.
    private const double TailSeconds = 1.2;

    /// <returns>Null when no input heard any output.</returns>
    /// <exception cref="IOException">A card is busy, or has gone.</exception>
    public static Echo? Run(CardDriver driver, ChosenCard[] outputs, SoundCard[] inputs)
    {
        Echo? loudest = null;
        double loudestDb = double.NegativeInfinity;
        foreach ((ChosenCard output, List<RawBlock>[] heard) in outputs.Zip(Record(driver, outputs, inputs)))
        {
            double?[] pathsDb = Array.ConvertAll(heard, blocks => Sweep.PathDb(Sound.Join(Converter.Convert(blocks))));
            if (pathsDb.Max() is double pathDb && pathDb > loudestDb)
            {
                var hearing = inputs.Zip(pathsDb).Where(input => input.Second is not null);
                loudest = new Echo(
                    output,
                    [.. hearing.OrderByDescending(input => input.Second).Select(input => input.First)]
                );
                loudestDb = pathDb;
            }
        }

        return loudest;
    }

    /// <summary>Every card is opened before any plays, so that a try which fails is silent.</summary>
    /// <returns>For each output, what each input heard.</returns>
    private static List<RawBlock>[][] Record(CardDriver driver, ChosenCard[] outputs, SoundCard[] inputs)
    {
        List<ISoundOutput> speakers = [];
        List<ISoundInput> microphones = [];
        try
        {
            foreach (ChosenCard output in outputs)
            {
                speakers.Add(driver.OpenSpeaker(output));
            }

            foreach (SoundCard input in inputs)
            {
                microphones.Add(driver.OpenMicrophone(ChosenCard.Of(input)));
            }

            return [.. speakers.Select(speaker => PlayAndListen(speaker, microphones))];
        }
        finally
        {
            speakers.ForEach(speaker => speaker.Dispose());
            microphones.ForEach(microphone => microphone.Dispose());
        }
    }

    private static List<RawBlock>[] PlayAndListen(ISoundOutput speaker, List<ISoundInput> microphones)
    {
        List<RawBlock>[] heard = [.. microphones.Select(_ => new List<RawBlock>())];
        double[] seconds = new double[microphones.Count];
        void ListenWhile(Func<bool> condition)
        {
            // The input that is furthest behind is read next, so that none overruns.
            while (condition())
            {
                int next = Array.IndexOf(seconds, seconds.Min());
                RawBlock block = Read(microphones[next]);
                heard[next].Add(block);
                seconds[next] += block.Seconds;
            }
        }

        // An input starts with its first read. A busy box may take seconds to play, so no fixed window would do.
        ListenWhile(() => seconds.Min() == 0);
        Task playing = Task.Factory.StartNew(() => Play(speaker), TaskCreationOptions.LongRunning);
        try
        {
            ListenWhile(() => !playing.IsCompleted);
        }
        finally
        {
            playing.GetAwaiter().GetResult();
        }

        double untilSeconds = seconds.Max() + TailSeconds;
        ListenWhile(() => seconds.Min() < untilSeconds);
        return heard;
    }

    private static void Play(ISoundOutput speaker)
    {
        speaker.Write(Sweep.Samples);
        speaker.Drain();
    }

    private static RawBlock Read(ISoundInput input) => input.Read() ?? throw new IOException("an input has ended");
}
