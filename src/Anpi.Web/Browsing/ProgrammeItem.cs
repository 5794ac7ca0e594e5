using Anpi.Archive;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Web;

internal enum ItemKind
{
    Message,
    List,

    /// <summary>News and other talk. It is offered too, because a message may have been taken for it.</summary>
    Other,
}

/// <summary>One thing to listen to in a station's day.</summary>
/// <param name="Place">The airing from where the item begins.</param>
/// <param name="Parts">Its sound. A message has one part, and each of a list's comes with the heading.</param>
/// <param name="Heard">All of a message, or a list's heading. Otherwise it is empty.</param>
internal sealed record ProgrammeItem(ItemKind Kind, Airing Place, Excerpt[] Parts, PhoneSlot[] Heard)
{
    /// <summary>A list's entries. Two names that were read without a pause count as one.</summary>
    public int Names { get; init; }

    /// <summary>The list has names before these.</summary>
    public bool BeganEarlier { get; init; }

    /// <summary>The list has names after these.</summary>
    public bool GoesOn { get; init; }
}

/// <param name="Next">Where the next page begins; null at the day's end.</param>
internal sealed record ProgrammePage(ProgrammeItem[] Items, Airing? Next);
