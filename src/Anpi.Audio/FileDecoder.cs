namespace Anpi.Audio;

/// <summary>Decodes each of the streams that were joined to make a file, and accounts for what it cannot.</summary>
/// <param name="report">Without one, the first part that cannot be read is thrown.</param>
internal sealed class FileDecoder(FileStream file, SoundReport? report)
{
    // Each failure may have cost a start of ffmpeg.
    private const int MaxFailures = 20;

    // Less than this after the last page is a tag, or a page that was being written.
    private const int SlightBytes = 4096;

    private InvalidDataException? _firstFailure;
    private int _failures;
    private double _seconds;

    /// <exception cref="InvalidDataException">No part could be read.</exception>
    public IEnumerable<RawBlock> Blocks()
    {
        if (file.Length == 0)
        {
            throw new InvalidDataException("the file is empty");
        }

        foreach (FilePart part in FilePart.AllOf(file))
        {
            if (_failures == MaxFailures)
            {
                OmitBytes(file.Length - part.Start, "too much of the file is damaged");
                break;
            }

            using IEnumerator<RawBlock> blocks = Decode(part).GetEnumerator();
            while (TryMoveNext(blocks, part))
            {
                _seconds += blocks.Current.Seconds;
                yield return blocks.Current;
            }
        }

        if (_seconds == 0 && _firstFailure is not null)
        {
            throw _firstFailure;
        }
    }

    private bool TryMoveNext(IEnumerator<RawBlock> blocks, FilePart part)
    {
        long unreadBytes = part.Length - part.Position;
        try
        {
            return blocks.MoveNext();
        }
        catch (InvalidDataException error) when (report is not null)
        {
            _firstFailure ??= error;
            _failures++;
            OmitBytes(unreadBytes, error.Message);
            return false;
        }
    }

    /// <summary>It is an iterator so that a bad header, too, is thrown inside <see cref="TryMoveNext"/>.</summary>
    private IEnumerable<RawBlock> Decode(FilePart part)
    {
        foreach (RawBlock block in OpenByContent(part))
        {
            yield return block;
        }
    }

    private IEnumerable<RawBlock> OpenByContent(FilePart part)
    {
        byte[] head = new byte[64];
        part.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        part.Position = 0;
        if (OpusReader.Recognises(head))
        {
            return DecodeOpus(part);
        }

        if (WavReader.Recognises(head) && new WavReader(part) is { IsPlain: true } wav)
        {
            return wav.Blocks();
        }

        part.Position = 0;
        if (Mp3Reader.Recognises(head) && !Ffmpeg.IsInstalled)
        {
            return Mp3Reader.Blocks(part, OmitSeconds);
        }

        return Ffmpeg.Decode(file.Name, part.Start, part.Start + part.Length, OmitSeconds);
    }

    private IEnumerable<RawBlock> DecodeOpus(FilePart part)
    {
        var opus = new OpusReader(part);
        foreach (RawBlock block in opus.Blocks())
        {
            yield return block;
        }

        if (opus.LostSamples > 0)
        {
            OmitSeconds((double)opus.LostSamples / Sound.Rate);
        }

        long unreadBytes = opus.StrayBytes + part.Length - part.Position;
        if (unreadBytes > SlightBytes)
        {
            OmitBytes(unreadBytes, "they belong to no Opus stream that has a header");
        }
    }

    private void OmitSeconds(double seconds) =>
        report?.Omissions.Add($"about {Math.Ceiling(seconds):N0} s were left out: they are damaged or missing");

    private void OmitBytes(long bytes, string reason)
    {
        double percent = 100.0 * bytes / file.Length;
        report?.Omissions.Add(
            $"{bytes:N0} bytes ({percent:F0}% of the file) were left out after {_seconds:N0} s of sound: {reason}"
        );
    }
}
