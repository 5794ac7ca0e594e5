using System.Runtime.InteropServices;
using System.Text;
using Anpi.Files;

namespace Anpi.Phonetics.Native;

/// <summary>libmecab with NAIST-jdic. The dictionary is memory-mapped and stays open; any thread may call.</summary>
internal static unsafe partial class MeCab
{
    private const string Library = "libmecab.so.2";

    private static readonly string[] Dictionaries =
    [
        Shipped.Path("naist-jdic"),
        "/var/lib/mecab/dic/naist-jdic-eucjp",
        "/usr/share/mecab/dic/naist-jdic-eucjp",
    ];

    private static readonly Lazy<nint> Tagger = new(Open, LazyThreadSafetyMode.PublicationOnly);
    private static readonly Encoding Encoding = TextFile.EucJp;

    /// <summary>Every dictionary word anywhere in the text.</summary>
    public static List<Lexeme> Words(string text) => Analyse(text, ReadAllWords);

    /// <summary>The likeliest words of a sentence. One that is not in the dictionary has no reading among its features.</summary>
    public static List<(string Written, string[] Features)> Parse(string sentence) =>
        Analyse(sentence, (lattice, _) => ReadBestPath(lattice));

    private static List<T> Analyse<T>(string text, Func<nint, byte[], List<T>> read)
    {
        nint tagger = Tagger.Value;
        byte[] bytes = Encoding.GetBytes(text.Replace('\0', ' ') + '\0');
        nint lattice = mecab_lattice_new();
        try
        {
            fixed (byte* sentence = bytes)
            {
                mecab_lattice_set_sentence(lattice, sentence);
                bool parsed = mecab_parse_lattice(tagger, lattice) != 0;
                return parsed ? read(lattice, bytes) : [];
            }
        }
        finally
        {
            mecab_lattice_destroy(lattice);
        }
    }

    private static List<Lexeme> ReadAllWords(nint lattice, byte[] bytes)
    {
        List<Lexeme> words = [];
        for (int at = 0; at < bytes.Length - 1; at++)
        {
            Node* first = mecab_lattice_get_begin_nodes(lattice, (nuint)at);
            for (Node* node = first; node != null; node = node->NextAtBeginning)
            {
                if (node->Status == Node.Known)
                {
                    int start = Encoding.GetCharCount(bytes, 0, at);
                    int end = Encoding.GetCharCount(bytes, 0, at + node->Length);
                    words.Add(ToLexeme(start, end, node->WordCost, FeaturesOf(node)));
                }
            }
        }

        return words;
    }

    private static List<(string Written, string[] Features)> ReadBestPath(nint lattice)
    {
        List<(string Written, string[] Features)> words = [];
        for (Node* node = mecab_lattice_get_bos_node(lattice)->Next; node->Next != null; node = node->Next)
        {
            words.Add((Encoding.GetString(node->Written, node->Length), FeaturesOf(node)));
        }

        return words;
    }

    private static string[] FeaturesOf(Node* node) =>
        Encoding.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(node->Features)).Split(',');

    private static Lexeme ToLexeme(int start, int end, int cost, string[] features)
    {
        bool isParticle = features[NaistFeature.PartOfSpeech] == "助詞";
        string kana = features[isParticle ? NaistFeature.Pronunciation : NaistFeature.Reading];
        NameRole role = features switch
        {
            [_, _, "人名", "姓", ..] => NameRole.Surname,
            [_, _, "人名", "名", ..] => NameRole.GivenName,
            [_, _, "人名", ..] => NameRole.EitherName,
            _ => NameRole.NotAName,
        };
        return new Lexeme(start, end, kana, role, cost);
    }

    private static nint Open()
    {
        string? folder = Array.Find(Dictionaries, path => File.Exists(Path.Combine(path, "sys.dic")));
        if (folder is not null && NativeLibrary.TryLoad(Library, out _))
        {
            string[] arguments = ["anpi", "-r", "/dev/null", "-d", folder];
            nint tagger = mecab_new(arguments.Length, arguments);
            if (tagger != 0)
            {
                return tagger;
            }
        }

        throw new BadInputException(
            "reading kanji needs the packages libmecab2 and mecab-naist-jdic-eucjp; "
                + "install them, or type the name in kana"
        );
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

    [LibraryImport(Library)]
    private static partial Node* mecab_lattice_get_bos_node(nint lattice);

    /// <summary>The fields used of <c>mecab_node_t</c>, on 64-bit machines.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct Node
    {
        public const byte Known = 0;

        [FieldOffset(8)]
        public Node* Next;

        [FieldOffset(24)]
        public Node* NextAtBeginning;

        [FieldOffset(48)]
        public byte* Written;

        [FieldOffset(56)]
        public byte* Features;

        [FieldOffset(68)]
        public ushort Length;

        [FieldOffset(79)]
        public byte Status;

        [FieldOffset(96)]
        public short WordCost;
    }
}
