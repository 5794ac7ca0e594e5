using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>Scans pages for one keyword, and puts the documents that match on a shortlist.</summary>
public sealed class KeywordSearch(Keyword keyword, Shortlist shortlist)
{
    private readonly ContinuousDp _dp = new(keyword);
    private readonly List<Ending> _endings = [];

    /// <summary>Whether a match that ends at a position of a page's text counts.</summary>
    internal delegate bool Rule(ReadOnlySpan<byte> text, int end);

    /// <summary>The matches that were shortlisted, and whose symbols older documents hold too.</summary>
    internal List<(Label Label, int Cost)> Repeated { get; } = [];

    public void Scan(Transcript transcript)
    {
        foreach (byte[] page in transcript.Pages)
        {
            Scan(new TextPage(page), transcript.FirstId);
        }
    }

    internal void Scan(TextPage page, long firstId) => Scan(page, firstId, Range.All, Keyword.Never, rule: null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Scan(TextPage page, long firstId, Range window, int threshold, Rule? rule)
    {
        ReadOnlySpan<byte> text = page.Text;
        int start = window.Start.Value;
        _endings.Clear();
        _dp.Scan(text[window], Math.Min(threshold, Math.Min(shortlist.Threshold, keyword.MaxThreshold)), _endings);

        int counted = 0;
        int separators = 0;
        foreach (Ending ending in CollectionsMarshal.AsSpan(_endings))
        {
            int end = start + ending.End;
            if (ending.Cost > shortlist.Threshold || rule?.Invoke(text, end) == false)
            {
                continue;
            }

            separators += text[counted..end].Count(TextPage.Separator);
            counted = end;
            Label label = page.LabelOf(separators / TextPage.SeparatorsPerDocument);
            shortlist.Add(firstId + label.Offset, ending.Cost);
            if (label.Repeats != 0)
            {
                Repeated.Add((label, ending.Cost));
            }
        }
    }
}
