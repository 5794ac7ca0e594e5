namespace Anpi.Recognition;

/// <summary>A path that is inside a word.</summary>
/// <param name="Node">A node of the long-term lexicon, or the complement of a node of the manuscripts' lexicon.</param>
/// <param name="From">The lattice node where the word began.</param>
/// <param name="Key">The key of that lattice node's history.</param>
/// <param name="Score">It includes the tree node's hope.</param>
internal readonly record struct Trail(int Node, int From, long Key, float Score)
{
    public const int KnownRoot = Lexicon.Root;
    public const int ListedRoot = ~Lexicon.Root;

    /// <summary>Whether it is in the manuscripts' lexicon.</summary>
    public bool IsListed => Node < 0;

    /// <summary>
    /// All ones in the manuscripts' lexicon, and zero in the other. An exclusive or with it turns a number within the
    /// lexicon into one like <see cref="Node"/>, and back, without a branch.
    /// </summary>
    public int ComplementMask => Node >> 31;

    /// <summary>The node's number within its own lexicon.</summary>
    public int TreeNode => Node ^ ComplementMask;
}
