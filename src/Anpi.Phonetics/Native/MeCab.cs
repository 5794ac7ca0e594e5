using System.Runtime.InteropServices;
using System.Text;
using Anpi.Files;

namespace Anpi.Phonetics.Native;

/// <summary>libmecab with NAIST-jdic. The dictionary is memory-mapped and stays open; any thread may call.</summary>
internal static unsafe partial class MeCab
{
    private const string Library = "libmecab.so.2";
    private const int EucJp = 51932;

    private static readonly string[] Dictionaries =
        [Shipped.Path("naist-jdic"), "/var/lib/mecab/dic/naist-jdic-eucjp", "/usr/share/mecab/dic/naist-jdic-eucjp"];

    private static readonly Lazy<nint> Tagger = new(Open, LazyThreadSafetyMode.PublicationOnly);
    private static readonly Encoding Encoding = TextFile.Strict(EucJp);

    /// <summary>Every dictionary word anywhere in the text. None when it has a character that the dictionary cannot hold.</summary>
    public static List<Lexeme> Words(string text)
    {
        nint tagger = Tagger.Value;
        byte[] bytes;
        try
        {
            bytes = Encoding.GetBytes(text + '\0');
        }
        catch (EncoderFallbackException)
        {
            return [];
        }

        var words = new List<Lexeme>();
        nint lattice = mecab_lattice_new();
        try
        {
            fixed (byte* sentence = bytes)
            {
                mecab_lattice_set_sentence(lattice, sentence);
                bool parsed = mecab_parse_lattice(tagger, lattice) != 0;
                for (int at = 0; parsed && at < bytes.Length - 1; at++)
                {
                    for (Node* node = mecab_lattice_get_begin_nodes(lattice, (nuint)at); node != null; node = node->NextAtBeginning)
                    {
                        if (node->Status == Node.Known)
                        {
                            string features = Encoding.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(node->Features));
                            int start = Encoding.GetCharCount(bytes, 0, at), end = Encoding.GetCharCount(bytes, 0, at + node->Length);
                            words.Add(ToLexeme(start, end, node->WordCost, features.Split(',')));
                        }
                    }
                }
            }
        }
        finally
        {
            mecab_lattice_destroy(lattice);
        }

        return words;
    }

    /// <summary>The features are four levels of part of speech, two of inflection, the lemma, the reading and the pronunciation.</summary>
    private static Lexeme ToLexeme(int start, int end, int cost, string[] features) => new(start, end, features[features[0] == "助詞" ? 8 : 7],
        features[2] != "人名" ? NameRole.NotAName : features[3] switch { "姓" => NameRole.Surname, "名" => NameRole.GivenName, _ => NameRole.EitherName }, cost);

    private static nint Open()
    {
        string? folder = Array.Find(Dictionaries, path => File.Exists(Path.Combine(path, "sys.dic")));
        nint tagger = folder is not null && NativeLibrary.TryLoad(Library, out _) ? mecab_new(5, ["anpi", "-r", "/dev/null", "-d", folder]) : 0;
        return tagger != 0 ? tagger
            : throw new BadInputException("reading kanji needs the packages libmecab2 and mecab-naist-jdic-eucjp; install them, or type the name in kana");
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint mecab_new(int count, string[] arguments);

    [LibraryImport(Library)]
    private static partial nint mecab_lattice_new();

    [LibraryImport(Library)]
    private static partial void mecab_lattice_destroy(nint lattice);

    [LibraryImport(Library)]
    private static partial void mecab_lattice_set_sentence(nint lattice, byte* sentence);

    [LibraryImport(Library)]
    private static partial int mecab_parse_lattice(nint tagger, nint lattice);

    [LibraryImport(Library)]
    private static partial Node* mecab_lattice_get_begin_nodes(nint lattice, nuint position);

    /// <summary>The fields used of <c>mecab_node_t</c>, on 64-bit machines.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct Node
    {
        public const byte Known = 0;

        [FieldOffset(24)] public Node* NextAtBeginning;
        [FieldOffset(56)] public byte* Features;
        [FieldOffset(68)] public ushort Length;
        [FieldOffset(79)] public byte Status;
        [FieldOffset(96)] public short WordCost;
    }
}
