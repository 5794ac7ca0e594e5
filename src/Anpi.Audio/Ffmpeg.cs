using System.ComponentModel;
using System.Diagnostics;

namespace Anpi.Audio;

/// <summary>Decodes every container that the product does not read itself.</summary>
internal static class Ffmpeg
{
    // Playlists are left out: they would have ffmpeg open other files, or the network.
    private const string Containers =
        "wav,w64,aiff,au,caf,mp3,aac,ac3,eac3,loas,flac,ogg,mov,matroska,mpegts,mpeg,asf,avi,flv,amr,wv,wtv";

    private const int MaxComplaintLength = 2000;

    /// <exception cref="InvalidDataException">There is no sound to be had, or no ffmpeg.</exception>
    public static IEnumerable<RawBlock> Decode(string path)
    {
        using Process ffmpeg = Start(path);
        string complaint = "";
        ffmpeg.ErrorDataReceived += (_, line) =>
        {
            if (complaint.Length < MaxComplaintLength)
            {
                complaint = $"{complaint} {line.Data}";
            }
        };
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
            if (!heard)
            {
                bool hasNoTrack = complaint.Contains("matches no streams", StringComparison.Ordinal);
                throw new InvalidDataException(
                    hasNoTrack
                        ? "the file has no sound track"
                        : "not a sound file, or damaged: ffmpeg could not decode it"
                );
            }

            // At a damaged tail ffmpeg ends with a small status, and the sound so far is worth keeping.
            // After a signal, sound that the file does hold is missing.
            if (EndedBySignal(ffmpeg))
            {
                throw new InvalidDataException("ffmpeg was stopped before the end of the file");
            }
        }
        finally
        {
            ffmpeg.Kill();
        }
    }

    private static bool EndedBySignal(Process ffmpeg) => ffmpeg.ExitCode is (> 128 and < 160) or 255;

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
        string[] quietly = ["-nostdin", "-v", "error"];
        string[] localFilesOnly = ["-protocol_whitelist", "file", "-format_whitelist", Containers];
        string[] firstSoundTrack = ["-i", "file:" + Path.GetFullPath(path), "-map", "0:a:0"];
        string[] floatWavToOutput = ["-c:a", "pcm_f32le", "-f", "wav", "-"];
        var start = new ProcessStartInfo(
            "ffmpeg",
            [.. quietly, .. localFilesOnly, .. firstSoundTrack, .. floatWavToOutput]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(start)!;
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
