using System.Security.Cryptography;
using System.Text;

namespace Anpi.Archive;

/// <summary>The key of one folder on a stick. The folder's name holds its salt, and a check by which a box knows that it has the key.</summary>
internal sealed class ShareKey
{
    public const int SignatureBytes = HMACSHA256.HashSizeInBytes;

    // Whoever finds a stick can try passphrases against it, so each try is made slow.
    private const int Iterations = 600_000;
    private const int SaltBytes = 16;
    private const int CheckBytes = 8;

    private readonly byte[] _key;

    private ShareKey(string passphrase, byte[] salt)
    {
        _key = Rfc2898DeriveBytes.Pbkdf2(passphrase, salt, Iterations, HashAlgorithmName.SHA256, SignatureBytes);
        byte[] check = Sign("folder", [])[..CheckBytes];
        FolderName = $"{Convert.ToHexStringLower(salt)}-{Convert.ToHexStringLower(check)}";
    }

    public string FolderName { get; }

    public static ShareKey New(string passphrase) => new(passphrase, RandomNumberGenerator.GetBytes(SaltBytes));

    /// <returns>Null when the folder is another passphrase's.</returns>
    public static ShareKey? Of(string passphrase, string folderName)
    {
        var key = new ShareKey(passphrase, Convert.FromHexString(folderName[..(2 * SaltBytes)]));
        return key.FolderName.Equals(folderName, StringComparison.OrdinalIgnoreCase) ? key : null;
    }

    /// <param name="place">Where the content belongs. The signature holds nowhere else.</param>
    public byte[] Sign(string place, ReadOnlySpan<byte> content)
    {
        byte[] placed = [.. Encoding.UTF8.GetBytes($"anpi-share {place}\n"), .. content];
        return HMACSHA256.HashData(_key, placed);
    }

    public bool HasSigned(string place, ReadOnlySpan<byte> content, ReadOnlySpan<byte> signature) =>
        CryptographicOperations.FixedTimeEquals(Sign(place, content), signature);
}
