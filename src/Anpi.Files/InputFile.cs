namespace Anpi.Files;

public static class InputFile
{
    private const int BufferBytes = 1 << 16;

    /// <summary>Opens a file that a user named, turning every refusal into a plain message.</summary>
    public static FileStream Open(string path)
    {
        try
        {
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, BufferBytes);
            if (file.CanSeek)
            {
                return file;
            }

            file.Dispose();
            throw new BadInputException($"{path}: this is a pipe or a device; save it to a file first");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                UnauthorizedAccessException => "permission denied",
                _ => error.Message,
            };
            throw new BadInputException($"{path}: {cause}", error);
        }
    }
}
