namespace Anpi.Phonetics;

/// <summary>Takes slots one by one, so that a reader need not allocate them.</summary>
public interface ISlotSink
{
    void Add(long frame, ReadOnlySpan<Guess> guesses, float isLong);
}
