using Anpi.Phonetics;

namespace Anpi.Benchmarks;

/// <summary>
/// Hours of safety messages with nothing between them, as a transcript to import. Each has names drawn anew from the
/// dictionary, and one phone in ten is wrong. No real station reads so many different names, so it is the index's worst case.
/// </summary>
internal sealed class MadeUpTranscript
{
    private const int PhonesPerSecond = 14;
    private const int Wordings = 2000;
    private const int OneMissingIn = 40;
    private const int OneWrongIn = 13;
    private const int NearPhones = 3;

    private readonly Random _random = new(1);
    private readonly Term[][] _wordings;
    private readonly Dictionary<string, Func<Random, Term>> _classes;
    private readonly Dictionary<string, byte[]> _sounds = [];
    private readonly byte[][] _near = [.. Enumerable.Range(0, Phones.Count).Select(Nearest)];

    public MadeUpTranscript(string project)
    {
        var phrasing = new Phrasing(Path.Combine(project, "scripts/language/broadcasts.txt"), seed: 3);
        Term[] NextWording() => [.. phrasing.Next().Words.Select(word => word.Term).OfType<Term>()];
        _wordings = [.. Enumerable.Range(0, Wordings).Select(_ => NextWording())];
        string[] drawn = [Term.Surname, Term.GivenName, Term.Place];
        _classes = drawn.ToDictionary(name => name, NaistJdic.Drawing);
    }

    public IEnumerable<string> Lines(double hours)
    {
        for (double start = 0; start < hours * 3600; )
        {
            byte[] phones = NextMessage();
            double end = start + (double)phones.Length / PhonesPerSecond;
            yield return $"background\t{start:F1}\t{end:F1}\t{Phones.Spell(phones)}";
            start = end;
        }
    }

    private static byte[] Nearest(int phone)
    {
        IEnumerable<int> others = Enumerable.Range(1, Phones.Count - 1).Where(other => other != phone);
        IEnumerable<int> nearestFirst = others.OrderBy(other => DistinctiveFeatures.Distance(phone, other));
        return [.. nearestFirst.Take(NearPhones).Select(other => (byte)other)];
    }

    private byte[] NextMessage()
    {
        IEnumerable<byte> said = _wordings[_random.Next(Wordings)].Select(Drawn).SelectMany(SoundOf);
        return [.. said.Where(_ => _random.Next(OneMissingIn) > 0).Select(Misheard)];
    }

    private Term Drawn(Term term) =>
        _classes.TryGetValue(term.Class, out Func<Random, Term>? draw) ? draw(_random) : term;

    private byte Misheard(byte phone) => _random.Next(OneWrongIn) > 0 ? phone : _near[phone][_random.Next(NearPhones)];

    private byte[] SoundOf(Term term)
    {
        if (!_sounds.TryGetValue(term.Kana, out byte[]? phones))
        {
            phones = PhoneSlot.BestPhones(Kana.Pronounce(term.Kana));
            _sounds[term.Kana] = phones;
        }

        return phones;
    }
}
