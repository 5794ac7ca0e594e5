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
    public static List<Lexeme> Words(string text) => Analyse<Lexeme>(text, (lattice, bytes, words) =>
        {
            for (int at = 0; at < bytes.Length - 1; at++)
            {
                for (
                    Node* node = mecab_lattice_get_begin_nodes(lattice, (nuint)at);
                    node != null;
                    node = node->NextAtBeginning
                )
                {
                    if (node->Status == Node.Known)
                    {
                        words.Add(
                            ToLexeme(
                                Encoding.GetCharCount(bytes, 0, at),
                                Encoding.GetCharCount(bytes, 0, at + node->Length),
                                node->WordCost,
                                FeaturesOf(node)
                            )
                        );
                    }
                }
            }
        });

    /// <summary>The likeliest words of a sentence. One that is not in the dictionary has no reading among its features.</summary>
    public static List<(string Written, string[] Features)> Parse(string sentence) =>
        Analyse<(string, string[])>(sentence, (lattice, _, words) =>
        {
            for (Node* node = mecab_lattice_get_bos_node(lattice)->Next; node->Next != null; node = node->Next)
            {
                words.Add((Encoding.GetString(node->Written, node->Length), FeaturesOf(node)));
            }
        });

    private static List<T> Analyse<T>(string text, Action<nint, byte[], List<T>> read)
    {
        (nint tagger, byte[] bytes, List<T> results) = (
            Tagger.Value,
            Encoding.GetBytes(text.Replace('\0', ' ') + '\0'),
            []
        );
        nint lattice = mecab_lattice_new();
        try
        {
            fixed (byte* sentence = bytes)
            {
                mecab_lattice_set_sentence(lattice, sentence);
                if (mecab_parse_lattice(tagger, lattice) != 0)
                {
                    read(lattice, bytes, results);
                }
            }
        }
        finally
        {
            mecab_lattice_destroy(lattice);
        }

        return results;
    }

    private static string[] FeaturesOf(Node* node) =>
        Encoding.GetString(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(node->Features)).Split(',');

    /// <summary>The features are four levels of part of speech, two of inflection, the lemma, the reading and the pronunciation.</summary>
    private static Lexeme ToLexeme(int start, int end, int cost, string[] features) =>
        new(
            start,
            end,
            features[features[0] == "助詞" ? 8 : 7],
            features[2] != "人名"
                ? NameRole.NotAName
                : features[3] switch
                {
                    "姓" => NameRole.Surname,
                    "名" => NameRole.GivenName,
                    _ => NameRole.EitherName,
                },
            cost
        );

    private static nint Open()
    {
        string? folder = Array.Find(Dictionaries, path => File.Exists(Path.Combine(path, "sys.dic")));
        nint tagger =
            folder is not null && NativeLibrary.TryLoad(Library, out _)
                ? mecab_new(5, ["anpi", "-r", "/dev/null", "-d", folder])
                : 0;
        return tagger != 0
            ? tagger
            : throw new BadInputException(
                "reading kanji needs the packages libmecab2 and mecab-naist-jdic-eucjp; install them, or type the name in kana"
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
