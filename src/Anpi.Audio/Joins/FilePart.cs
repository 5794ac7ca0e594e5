namespace Anpi.Audio;

/// <summary>A stretch of a file, read as if it were the whole. The caller owns the file.</summary>
internal sealed class FilePart(Stream file, long start, long end) : Stream
{
    public long Start => start;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => end - start;

    public override long Position { get; set; }

    /// <summary>The file, cut wherever a new stream begins. Decoders stop there, most of them without a word.</summary>
    public static IEnumerable<FilePart> AllOf(Stream file)
    {
        byte[] head = new byte[1024];
        file.Position = 0;
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        List<long> joins = TransportStream.Recognises(head)
            ? TransportStream.Joins(file)
            : FileHeaders.Joins(file, head);
        long[] edges = [0, .. joins, file.Length];
        return edges.Zip(edges.Skip(1), (from, to) => new FilePart(file, from, to));
    }

    public override int Read(Span<byte> buffer)
    {
        int wanted = (int)Math.Clamp(Length - Position, 0, buffer.Length);
        file.Position = start + Position;
        int count = file.Read(buffer[..wanted]);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin)
    {
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };
        return Position;
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
