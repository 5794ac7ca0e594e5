using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>The stretches of a recording that this box's models have yet to recognise, oldest first.</summary>
internal sealed record Unheard(Gap[] Gaps)
{
    /// <param name="sound">From the start of the recording's sound to its end.</param>
    public static Unheard Of(Progress? progress, string models, TimeRange sound)
    {
        if (progress is null || progress.Model != models)
        {
            return new Unheard([]).With(sound);
        }

        // A gap is still open while its recognition runs on past its end.
        var unheard = new Unheard([
            .. progress.Gaps.Select(gap =>
                gap with
                {
                    ToMs = Math.Max(gap.ToMs, Math.Max(gap.ReplacedToMs, gap.FromMs + 1)),
                }
            ),
        ]);
        var rest = new Gap(progress.Position * PhoneSlot.FrameMs, sound.EndMs, progress.EndMs, progress.Splitter);
        return progress.Complete ? unheard : unheard.With(rest);
    }

    public Gap? FirstIn(TimeRange range) =>
        range.LengthMs > 0 ? Array.Find(Gaps, gap => gap.FromMs < range.EndMs && gap.ToMs > range.StartMs) : null;

    public Unheard With(TimeRange range, string? splitter = null) =>
        With(new Gap(range.StartMs, range.EndMs, HeardToMs: range.StartMs, splitter));

    public Unheard Without(TimeRange range)
    {
        IEnumerable<Gap> before = Gaps.Where(gap => gap.FromMs < range.StartMs)
            .Select(gap => gap with { ToMs = Math.Min(gap.ToMs, range.StartMs) });
        IEnumerable<Gap> after = Gaps.Where(gap => gap.ToMs > range.EndMs)
            .Select(gap => gap.FromMs >= range.EndMs ? gap : new Gap(range.EndMs, gap.ToMs, HeardToMs: range.EndMs));
        return new Unheard([.. before, .. after]);
    }

    /// <summary>Gaps that touch become one, which goes on from the state of the earlier.</summary>
    public static Unheard Joining(IEnumerable<Gap> gaps)
    {
        List<Gap> joined = [];
        foreach (Gap gap in gaps.Where(gap => gap.ToMs > gap.FromMs).OrderBy(gap => gap.FromMs))
        {
            if (joined is [.., Gap last] && gap.FromMs <= last.ToMs)
            {
                long heardToMs = Math.Min(last.HeardToMs, last.ToMs);
                joined[^1] = last with { ToMs = Math.Max(last.ToMs, gap.ToMs), HeardToMs = heardToMs };
            }
            else
            {
                joined.Add(gap);
            }
        }

        return new Unheard([.. joined]);
    }

    private Unheard With(Gap added) => Joining(Gaps.Prepend(added));
}
