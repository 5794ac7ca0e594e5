using System.Numerics;

namespace Anpi.Phonetics;

/// <summary>
/// Katsurada's local distance: the Hamming distance between phones described by 15 binary features of manner and
/// place. The report does not print its table, so this one follows the usual description of Japanese sounds.
/// </summary>
public static class DistinctiveFeatures
{
    private static readonly (string Name, string Phones)[] Features =
    [
        ("vocalic", "a i u e o"),
        ("high", "i u k g sh j ch y w ky gy ny hy by py my ry"),
        ("low", "a h"),
        ("mid", "e o"),
        ("anterior", "s z t ts d n f b p m r by py my ry ny"),
        ("back", "a u o k g w N"),
        ("palatal", "i e sh j ch y ky gy ny hy by py my ry"),
        ("coronal", "s sh z j t ch ts d n r ny ry"),
        ("plosive", "q k g t d b p ky gy by py"),
        ("affricate", "ch ts z j"),
        ("continuant", "a i u e o s sh z j h f hy y w"),
        ("voiced", "a i u e o N g z j d n b m y r w gy ny by my ry"),
        ("consonantal", "k g s sh z j t ch ts d n h f b p m r ky gy ny hy by py my ry"),
        ("nasal", "N n m ny my"),
        ("semivowel", "y w r ry"),
    ];

    private static readonly uint[] Masks = [.. Enumerable.Range(0, Phones.Count).Select(MaskOf)];

    public static int Distance(int a, int b) => BitOperations.PopCount(Masks[a] ^ Masks[b]);

    /// <summary>One bit for each feature that the phone has.</summary>
    private static uint MaskOf(int phone)
    {
        uint mask = 0;
        for (int bit = 0; bit < Features.Length; bit++)
        {
            if (Features[bit].Phones.Split(' ').Contains(Phones.Name(phone)))
            {
                mask |= 1u << bit;
            }
        }

        return mask;
    }
}
