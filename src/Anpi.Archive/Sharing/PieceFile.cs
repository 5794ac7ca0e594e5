using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using Anpi.Files;

namespace Anpi.Archive;

/// <summary>A piece on a stick, whose header has been verified. <c>docs/sharing.md</c> gives the layout.</summary>
internal sealed record PieceFile(string Path, long Bytes, PiecePlace Place, PieceHeader Header)
{
    /// <summary>Ten times what a chunk with its messages takes.</summary>
    public const int MaxBytes = 8 << 20;

    private const int MaxHeaderBytes = 1 << 16;
    private const int FrameBytes = sizeof(int) + ShareKey.SignatureBytes;

    public static byte[] Encode(Piece piece, ShareKey key)
    {
        byte[] messages = JsonSerializer.SerializeToUtf8Bytes(
            piece.Messages ?? [],
            SharingJson.Default.CarriedMessageArray
        );
        byte[] body = [.. piece.Sound, .. messages];
        PieceHeader header = piece.Header with { BodyBytes = body.Length, BodySha256 = SHA256.HashData(body) };
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(header, SharingJson.Default.PieceHeader);
        byte[] length = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, json.Length);
        return [.. length, .. json, .. key.Sign(piece.Place.Name, json), .. body];
    }

    /// <summary>Reads the header alone, and parses it only once it is known to be signed for this place.</summary>
    /// <exception cref="InvalidDataException">The message says why it is refused.</exception>
    public static PieceFile Open(FileInfo file, PiecePlace place, ShareKey key)
    {
        Require(file.Length is > FrameBytes and <= MaxBytes, "it is too short or too long to be a piece");
        using var reader = new BinaryReader(file.OpenRead());
        int headerBytes = reader.ReadInt32();
        Require(headerBytes is > 0 and <= MaxHeaderBytes, "it is damaged");
        byte[] json = reader.ReadBytes(headerBytes);
        byte[] signature = reader.ReadBytes(ShareKey.SignatureBytes);
        Require(key.HasSigned(place.Name, json, signature), "it is damaged, moved or not signed with the key");

        PieceHeader header = Parse(json, file.FullName);
        Require(header.IsSensible, "its header makes no sense");
        Require(file.Length == (long)FrameBytes + headerBytes + header.BodyBytes, "it has been cut short or added to");
        return new PieceFile(file.FullName, file.Length, place, header);
    }

    /// <summary>The piece is made from the very bytes that were checked.</summary>
    /// <exception cref="InvalidDataException">They are not those that were signed.</exception>
    public Piece Read()
    {
        byte[] body = VerifiedBody();
        var piece = new Piece(Place, Header, body[..Header.SoundBytes], Messages: null);
        return piece with { Messages = CarriedMessage.Parse(body.AsSpan(Header.SoundBytes), piece.Heard) };
    }

    /// <exception cref="InvalidDataException">It is not what was signed.</exception>
    public byte[] VerifiedBody()
    {
        byte[] body = new byte[Header.BodyBytes];
        using FileStream file = File.OpenRead(Path);
        file.Position = Bytes - body.Length;
        file.ReadExactly(body);
        bool isIntact = CryptographicOperations.FixedTimeEquals(SHA256.HashData(body), Header.BodySha256);
        Require(isIntact, "it is damaged or has been altered");
        return body;
    }

    private static PieceHeader Parse(byte[] json, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            NewerFormatException.ThrowIfNewer(
                path,
                document.RootElement.GetProperty("format").GetInt64(),
                Stick.Format
            );
            PieceHeader header = document.Deserialize(SharingJson.Default.PieceHeader)!;
            NewerFormatException.ThrowIfNewer(path, header.Origin.Format, DataFolder.Format);
            return header;
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException("its header cannot be read", error);
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }
}
