using System.ComponentModel;
using System.Diagnostics;

namespace Anpi.Audio;

/// <summary>Decodes every container that the product does not read itself.</summary>
internal static class Ffmpeg
{
    // Playlists are left out: they would have ffmpeg open other files, or the network.
    private const string Containers =
        "wav,w64,aiff,au,caf,mp3,aac,ac3,eac3,loas,flac,ogg,mov,matroska,mpegts,mpeg,asf,avi,flv,amr,wv,wtv";

    // Containers round their lengths, and codecs pad theirs.
    private const double SlightSeconds = 1;

    public static bool IsInstalled =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(':')
            .Any(folder => File.Exists(Path.Combine(folder, "ffmpeg")));

    /// <summary>Decodes the bytes of a file from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    /// <param name="lost">Told the seconds that damage has cost, if any.</param>
    /// <exception cref="InvalidDataException">There is no sound to be had.</exception>
    /// <exception cref="IOException">ffmpeg is missing or was stopped, so another try may do better.</exception>
    public static IEnumerable<RawBlock> Decode(string path, long start, long end, Action<double> lost)
    {
        using Process ffmpeg = Start($"subfile,,start,{start},end,{end},,:file:{Path.GetFullPath(path)}");
        var log = new FfmpegLog();
        ffmpeg.ErrorDataReceived += (_, line) => log.Add(line.Data ?? "");
        ffmpeg.BeginErrorReadLine();
        try
        {
            double seconds = 0;
            foreach (RawBlock block in TryOpen(ffmpeg.StandardOutput.BaseStream)?.Blocks() ?? [])
            {
                seconds += block.Seconds;
                yield return block;
            }

            ffmpeg.StandardOutput.Close();
            ffmpeg.WaitForExit();
            if (seconds == 0)
            {
                throw new InvalidDataException(
                    log.HasNoTrack
                        ? "the file has no sound track"
                        : "not a sound file, or damaged: ffmpeg could not decode it"
                );
            }

            // At a damaged tail ffmpeg ends with a small status, and the sound so far is worth keeping.
            // After a signal, sound that the file does hold is missing.
            if (EndedBySignal(ffmpeg))
            {
                throw new IOException("ffmpeg was stopped before the end of the file");
            }

            double missingSeconds = log.DeclaredSeconds - seconds;
            if (log.IsShortfallLoss && missingSeconds > SlightSeconds)
            {
                lost(missingSeconds);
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

    private static Process Start(string input)
    {
        string[] withLevels = ["-nostdin", "-nostats", "-hide_banner", "-v", "level+info"];
        string[] localFilesOnly = ["-protocol_whitelist", "file,subfile", "-format_whitelist", Containers];
        string[] firstSoundTrack = ["-i", input, "-map", "0:a:0"];
        string[] floatWavToOutput = ["-c:a", "pcm_f32le", "-f", "wav", "-"];
        var start = new ProcessStartInfo(
            "ffmpeg",
            [.. withLevels, .. localFilesOnly, .. firstSoundTrack, .. floatWavToOutput]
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
            throw new IOException(
                "not WAV, Ogg Opus or MP3, and other formats need ffmpeg, which is missing (apt install ffmpeg)",
                error
            );
        }
    }
}
