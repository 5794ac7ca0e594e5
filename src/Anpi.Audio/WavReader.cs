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
    private const int Pcm = 1,
        Float = 3,
        ALaw = 6,
        MuLaw = 7,
        Extensible = 0xFFFE;
    private const int MinRate = 4_000,
        MaxRate = 384_000,
        MaxChannels = 32;

    private readonly Stream _stream;
    private readonly int _encoding,
        _rate,
        _channels,
        _width;
    private long _remaining;

    /// <exception cref="InvalidDataException">The header is cut short or impossible.</exception>
    public WavReader(Stream stream)
    {
        _stream = stream;
        Take(12);
        while (true)
        {
            byte[] header = Take(8);
            uint size = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(4));
            string name = Encoding.ASCII.GetString(header, 0, 4);
            if (name == "data")
            {
                _remaining = size is 0 or >= 0x7FFF0000 || !EndsAtChunk(size) ? long.MaxValue : size;
                break;
            }

            if (name == "fmt " && size is >= 16 and < 1024)
            {
                byte[] format = Take((int)(size + size % 2));
                int Field(int at) => BinaryPrimitives.ReadUInt16LittleEndian(format.AsSpan(at));
                (_channels, _rate, _width) = (
                    Field(2),
                    BinaryPrimitives.ReadInt32LittleEndian(format.AsSpan(4)),
                    (Field(14) + 7) / 8
                );
                _encoding = Field(0) == Extensible && size >= 26 ? Field(24) : Field(0);
                _width = _channels > 0 && Field(12) / _channels == 4 && _width == 3 ? 4 : _width;
                continue;
            }

            for (long left = size + (long)size % 2; left > 0; left -= 1 << 16)
            {
                Take((int)Math.Min(left, 1 << 16));
            }
        }

        if (_rate is < MinRate or > MaxRate || _channels is < 1 or > MaxChannels)
        {
            throw new InvalidDataException(
                $"the WAV header says {_rate} Hz and {_channels} channels; {MinRate} to {MaxRate} Hz and 1 to {MaxChannels} channels are read"
            );
        }
    }

    /// <summary>False for ADPCM and other compressed contents.</summary>
    public bool IsPlain => (_encoding, _width) is (Pcm, >= 1 and <= 4) or (Float, 4 or 8) or (ALaw or MuLaw, 1);

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= 12 && head.StartsWith("RIFF"u8) && head[8..].StartsWith("WAVE"u8);

    public IEnumerable<RawBlock> Blocks()
    {
        byte[] bytes = new byte[Math.Min(_rate / 4, 16_000 / _channels) * _channels * _width];
        while (true)
        {
            Span<byte> wanted = bytes.AsSpan(0, (int)Math.Min(bytes.Length, _remaining));
            int count = _stream.ReadAtLeast(wanted, wanted.Length, throwOnEndOfStream: false);
            _remaining -= count;
            float[] samples = new float[count / (_width * _channels) * _channels];
            if (samples.Length == 0)
            {
                yield break;
            }

            for (int n = 0; n < samples.Length; n++)
            {
                samples[n] = Sample(bytes.AsSpan(n * _width, _width));
            }

            yield return new RawBlock(samples, _rate, _channels);
        }
    }

    private float Sample(ReadOnlySpan<byte> bytes) =>
        (_encoding, _width) switch
        {
            (Pcm, 2) => BinaryPrimitives.ReadInt16LittleEndian(bytes) / 32768f,
            (Pcm, 1) => (bytes[0] - 128) / 128f,
            (Pcm, 3) => (bytes[0] << 8 | bytes[1] << 16 | bytes[2] << 24) / 2147483648f,
            (Pcm, _) => BinaryPrimitives.ReadInt32LittleEndian(bytes) / 2147483648f,
            (Float, 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            (Float, _) => (float)BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            (ALaw, _) => ALawDecoder.ALawToLinearSample(bytes[0]) / 32768f,
            _ => MuLawDecoder.MuLawToLinearSample(bytes[0]) / 32768f,
        };

    /// <summary>A recorder that died leaves an old, too small size: what follows the data is then more sound, not a chunk.</summary>
    private bool EndsAtChunk(uint size)
    {
        long start = _stream.CanSeek ? _stream.Position : 0;
        if (!_stream.CanSeek || _stream.Length - start - size < 16)
        {
            return true;
        }

        _stream.Position = start + size + size % 2;
        byte[] next = Take(8);
        bool isChunk =
            !next.AsSpan(0, 4).ContainsAnyExceptInRange((byte)' ', (byte)'z')
            && BinaryPrimitives.ReadUInt32LittleEndian(next.AsSpan(4)) <= _stream.Length - _stream.Position;
        _stream.Position = start;
        return isChunk || next.AsSpan().StartsWith("ID3"u8) || next.AsSpan().StartsWith("TAG"u8);
    }

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        return _stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count
            ? bytes
            : throw new InvalidDataException("the WAV file ends before its sound begins");
    }
}
