using System.ComponentModel;
using System.Diagnostics;

namespace Anpi.Audio;

/// <summary>Decodes every container that the product does not read itself.</summary>
internal static class Ffmpeg
{
    // Playlists are left out: they would have ffmpeg open other files, or the network.
    private const string Containers =
        "wav,w64,aiff,au,caf,mp3,aac,ac3,eac3,loas,flac,ogg,mov,matroska,mpegts,mpeg,asf,avi,flv,amr,wv,wtv";

    /// <exception cref="InvalidDataException">There is no sound to be had, or no ffmpeg.</exception>
    public static IEnumerable<RawBlock> Decode(string path)
    {
        using Process ffmpeg = Start(path);
        string complaint = "";
        ffmpeg.ErrorDataReceived += (_, line) =>
            complaint = complaint.Length < 2000 ? $"{complaint} {line.Data}" : complaint;
        ffmpeg.BeginErrorReadLine();
        try
        {
            bool heard = false;
            foreach (RawBlock block in TryOpen(ffmpeg.StandardOutput.BaseStream)?.Blocks() ?? [])
            {
                heard = true;
                yield return block;
            }

            ffmpeg.StandardOutput.Close();
            ffmpeg.WaitForExit();
            // ffmpeg ends with a small status at a damaged tail, whose sound so far is worth keeping. A signal is another matter.
            if (!heard || ffmpeg.ExitCode is > 128 and < 160 or 255)
            {
                throw new InvalidDataException(
                    heard ? "ffmpeg was stopped before the end of the file"
                    : complaint.Contains("matches no streams", StringComparison.Ordinal) ? "the file has no sound track"
                    : "not a sound file, or damaged: ffmpeg could not decode it"
                );
            }
        }
        finally
        {
            ffmpeg.Kill();
        }
    }

    private static WavReader? TryOpen(Stream output)
    {
        try
        {
            return new WavReader(output);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static Process Start(string path)
    {
        string[] arguments =
        [
            "-nostdin",
            "-v",
            "error",
            "-protocol_whitelist",
            "file",
            "-format_whitelist",
            Containers,
            "-i",
            "file:" + Path.GetFullPath(path),
            "-map",
            "0:a:0",
            "-c:a",
            "pcm_f32le",
            "-f",
            "wav",
            "-",
        ];
        try
        {
            return Process.Start(
                new ProcessStartInfo("ffmpeg", arguments)
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidDataException(
                "not WAV or Ogg Opus, and other formats need ffmpeg, which is missing (apt install ffmpeg)",
                error
            );
        }
    }
}
