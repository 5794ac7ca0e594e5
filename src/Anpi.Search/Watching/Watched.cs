using System.Security.Cryptography;
using System.Text;
using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>A watch, with the messages that it has not been checked against yet.</summary>
internal sealed class Watched(Watch watch, AcousticModel model, LatestText? latest = null)
{
    private readonly List<IdRange> _unchecked = [];
    private Furigana? _readWith;

    // A stretch of the index that one search could not finish, and how many of its messages are now taken at a time.
    private (long First, long AtATime)? _crowded;

    public Watch Watch => watch;

    public string Key { get; } = KeyOf(watch);

    /// <summary>A typed name is read again when the lists change, since they may now say how it is read.</summary>
    public Question Question
    {
        get
        {
            bool mayBeListed = watch.Voice is null && !TypedText.IsKana(watch.Name);
            Furigana? furigana = mayBeListed ? latest?.Furigana : null;
            if (field is null || furigana != _readWith)
            {
                field = watch.ToQuestion(model, furigana);
                _readWith = furigana;
            }

            return field;
        }
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<IdRange> Unchecked => _unchecked;

    /// <summary>When it was last served, as a count of turns.</summary>
    public long LastTurn { get; set; }

    /// <summary>The highest id that it has been checked against ahead of its turn.</summary>
    public long PreviewedId { get; set; }

    /// <summary>A number is given out again once its watch has been removed, so it is not enough.</summary>
    public static string KeyOf(Watch watch)
    {
        byte[] identity = Encoding.UTF8.GetBytes($"{watch.Id} {watch.Name} {watch.Since} {watch.Owner}");
        return Convert.ToHexStringLower(SHA256.HashData(identity).AsSpan(0, 8));
    }

    /// <param name="ids">Later than any that were added before.</param>
    public void Add(IdRange ids)
    {
        if (ids.Count == 0)
        {
            return;
        }

        if (_unchecked is [.., IdRange last] && last.Last + 1 == ids.First)
        {
            _unchecked[^1] = last with { Last = ids.Last };
            return;
        }

        _unchecked.Add(ids);
    }

    /// <summary>What to check next. It holds the newest unchecked message, and lies within one segment or after them all.</summary>
    /// <param name="segments">From <see cref="SegmentReader.Stretches"/>.</param>
    /// <param name="few">So few messages are not worth searching a whole segment for.</param>
    public IdRange Next(IdRange[] segments, int few)
    {
        IdRange newest = _unchecked[^1];
        IdRange stretch = StretchOf(newest.Last, segments);
        IdRange wanted = newest.Within(stretch);
        if (_crowded is var (first, atATime) && first == stretch.First)
        {
            return wanted with { First = Math.Max(wanted.First, wanted.Last - atATime + 1) };
        }

        bool isTail = stretch.Last == long.MaxValue;
        return isTail || wanted.Count <= few ? wanted : stretch;
    }

    /// <param name="ids">From <see cref="Next"/>.</param>
    public void MarkChecked(IdRange ids)
    {
        _unchecked.RemoveAll(range => range.First >= ids.First);
        if (_unchecked is [.., IdRange last] && last.Last >= ids.First)
        {
            _unchecked[^1] = last with { Last = ids.First - 1 };
        }
    }

    /// <summary>A limit cut the search of these short, so half as many are taken next.</summary>
    public void MarkCrowded(IdRange ids, IdRange[] segments) =>
        _crowded = (StretchOf(ids.Last, segments).First, Math.Max(1, ids.Count / 2));

    private static IdRange StretchOf(long id, IdRange[] segments)
    {
        var tail = new IdRange(segments.LastOrDefault().Last + 1, long.MaxValue);
        return segments.FirstOrDefault(segment => id <= segment.Last, tail);
    }
}
