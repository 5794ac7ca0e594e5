using Anpi.Index;
using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>All the messages' text, as one search sees it.</summary>
/// <param name="Tail">What is newer than every segment.</param>
/// <param name="Segments">Newest first.</param>
/// <param name="Unindexed">The text of the segments that cannot be used, read from the messages.</param>
public sealed record IndexedText(IEnumerable<Transcript> Tail, Segment[] Segments, IEnumerable<Transcript> Unindexed)
{
    /// <summary>A suffix begins where a mora does, but for ん and っ, which begin no word. This is part of the stored format.</summary>
    public static SuffixStarts Morae { get; } =
        new((before, phone) => Phones.IsConsonant(phone) || (Phones.IsVowel(phone) && !Phones.IsConsonant(before)));
}
