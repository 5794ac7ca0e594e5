using System.Buffers.Binary;
using System.Text;
using NAudio.Codecs;

namespace Anpi.Audio;

/// <summary>
/// Reads what is there of a WAV stream. NAudio's reader is not used: it trusts the size fields, which streaming
/// recorders leave at 0 or 0xFFFFFFFF, and it needs to seek.
/// </summary>
internal sealed class WavReader
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int ALaw = 6;
    private const int MuLaw = 7;
    private const int Extensible = 0xFFFE;
    private const int MinRate = 4_000;
    private const int MaxRate = 384_000;
    private const int MaxChannels = 32;

    private const int RiffHeaderBytes = 12;
    private const int ChunkHeaderBytes = 8;
    private const int ChunkNameBytes = 4;
    private const int SkipBufferBytes = 1 << 16;

    // A size from here up is what a streaming recorder writes when it does not know.
    private const uint LeastUnknownSize = 0x7FFF0000;
    private const float Int32FullScale = 2147483648f;

    private readonly Stream _stream;
    private readonly Format _format;
    private long _remainingBytes;

    /// <exception cref="InvalidDataException">The header is cut short or impossible.</exception>
    public WavReader(Stream stream)
    {
        _stream = stream;
        Take(RiffHeaderBytes);
        while (true)
        {
            byte[] header = Take(ChunkHeaderBytes);
            string name = Encoding.ASCII.GetString(header, 0, ChunkNameBytes);
            uint size = ChunkSize(header);
            if (name == "data")
            {
                bool sizeIsTrue = size is > 0 and < LeastUnknownSize && EndsAtChunk(size);
                _remainingBytes = sizeIsTrue ? size : long.MaxValue;
                break;
            }

            if (name == "fmt " && size is >= 16 and < 1024)
            {
                _format = ParseFormat(Take((int)Padded(size)), size);
            }
            else
            {
                Skip(Padded(size));
            }
        }

        if (_format.Rate is < MinRate or > MaxRate || _format.Channels is < 1 or > MaxChannels)
        {
            throw new InvalidDataException(
                $"the WAV header says {_format.Rate} Hz and {_format.Channels} channels; "
                    + $"{MinRate} to {MaxRate} Hz and 1 to {MaxChannels} channels are read"
            );
        }
    }

    /// <summary>False for ADPCM and other compressed contents.</summary>
    public bool IsPlain =>
        (_format.Encoding, _format.SampleBytes) is (Pcm, >= 1 and <= 4) or (Float, 4 or 8) or (ALaw or MuLaw, 1);

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= RiffHeaderBytes && head.StartsWith("RIFF"u8) && head[8..].StartsWith("WAVE"u8);

    public IEnumerable<RawBlock> Blocks()
    {
        (_, int rate, int channels, int sampleBytes) = _format;
        int framesPerBlock = Math.Min(rate / 4, 16_000 / channels);
        byte[] bytes = new byte[framesPerBlock * channels * sampleBytes];
        while (true)
        {
            Span<byte> wanted = bytes.AsSpan(0, (int)Math.Min(bytes.Length, _remainingBytes));
            int count = _stream.ReadAtLeast(wanted, wanted.Length, throwOnEndOfStream: false);
            _remainingBytes -= count;
            int frames = count / (sampleBytes * channels);
            float[] samples = new float[frames * channels];
            if (samples.Length == 0)
            {
                yield break;
            }

            for (int n = 0; n < samples.Length; n++)
            {
                samples[n] = Sample(bytes.AsSpan(n * sampleBytes, sampleBytes));
            }

            yield return new RawBlock(samples, rate, channels);
        }
    }

    private static uint ChunkSize(ReadOnlySpan<byte> header) =>
        BinaryPrimitives.ReadUInt32LittleEndian(header[ChunkNameBytes..]);

    /// <summary>A chunk takes an even number of bytes.</summary>
    private static long Padded(uint size) => (long)size + size % 2;

    private static Format ParseFormat(byte[] chunk, uint size)
    {
        int Field(int at) => BinaryPrimitives.ReadUInt16LittleEndian(chunk.AsSpan(at));
        int tag = Field(0);
        int channels = Field(2);
        int rate = BinaryPrimitives.ReadInt32LittleEndian(chunk.AsSpan(4));
        int frameBytes = Field(12);
        int sampleBits = Field(14);

        bool hasSubFormat = tag == Extensible && size >= 26;
        int encoding = hasSubFormat ? Field(24) : tag;
        int sampleBytes = (sampleBits + 7) / 8;
        bool is24BitsIn32 = sampleBytes == 3 && channels > 0 && frameBytes / channels == 4;
        return new Format(encoding, rate, channels, is24BitsIn32 ? 4 : sampleBytes);
    }

    private float Sample(ReadOnlySpan<byte> bytes) =>
        (_format.Encoding, _format.SampleBytes) switch
        {
            (Pcm, 2) => BinaryPrimitives.ReadInt16LittleEndian(bytes) / Sound.Int16FullScale,
            (Pcm, 1) => (bytes[0] - 128) / 128f,
            (Pcm, 3) => (bytes[0] << 8 | bytes[1] << 16 | bytes[2] << 24) / Int32FullScale,
            (Pcm, _) => BinaryPrimitives.ReadInt32LittleEndian(bytes) / Int32FullScale,
            (Float, 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            (Float, _) => (float)BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            (ALaw, _) => ALawDecoder.ALawToLinearSample(bytes[0]) / Sound.Int16FullScale,
            _ => MuLawDecoder.MuLawToLinearSample(bytes[0]) / Sound.Int16FullScale,
        };

    /// <summary>A recorder that died leaves an old, too small size: what follows the data is then more sound, not a chunk.</summary>
    private bool EndsAtChunk(uint size)
    {
        if (!_stream.CanSeek)
        {
            return true;
        }

        long start = _stream.Position;
        long bytesAfterData = _stream.Length - start - size;
        if (bytesAfterData < 2 * ChunkHeaderBytes)
        {
            return true;
        }

        _stream.Position = start + Padded(size);
        ReadOnlySpan<byte> next = Take(ChunkHeaderBytes);
        bool hasName = !next[..ChunkNameBytes].ContainsAnyExceptInRange((byte)' ', (byte)'z');
        bool fitsInFile = ChunkSize(next) <= _stream.Length - _stream.Position;
        bool isId3Tag = next.StartsWith("ID3"u8) || next.StartsWith("TAG"u8);
        _stream.Position = start;
        return (hasName && fitsInFile) || isId3Tag;
    }

    private void Skip(long bytes)
    {
        for (long left = bytes; left > 0; left -= SkipBufferBytes)
        {
            Take((int)Math.Min(left, SkipBufferBytes));
        }
    }

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        int read = _stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        if (read < count)
        {
            throw new InvalidDataException("the WAV file ends before its sound begins");
        }

        return bytes;
    }

    private readonly record struct Format(int Encoding, int Rate, int Channels, int SampleBytes);
}
