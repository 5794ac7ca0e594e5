namespace Anpi.Files;

/// <summary>A newer release wrote a file. It is refused, and left as it is.</summary>
public sealed class NewerFormatException(string message) : Exception(message)
{
    public static void ThrowIfNewer(string path, long found, int known)
    {
        if (found > known)
        {
            throw new NewerFormatException(
                $"{path} has format version {found}, from a newer release; this one reads up to {known}. "
                    + "Nothing was changed. Install the newer release"
            );
        }
    }
}
