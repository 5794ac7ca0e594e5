namespace Anpi.Phonetics;

public enum SubwordKind : byte
{
    Monophone,
    Triphone,
    DemiPhone,
    Sps,
}

/// <summary>Which part of a phone, or of a pair of phones, a unit is. The numbers are those of <c>scripts/train/mixtures.py</c>.</summary>
public enum SubwordPart : byte
{
    Whole,
    InContext,
    FirstHalf,
    SecondHalf,
    Centre,
    Closure,
    Transition,
}

/// <summary>A unit: a part of <paramref name="Phone"/>, with whichever neighbours that part depends on. Silence stands for a word's edge.</summary>
public readonly record struct Subword(
    SubwordPart Part,
    byte Phone,
    byte Before = Phones.Silence,
    byte After = Phones.Silence
)
{
    /// <summary>The paper's spelling.</summary>
    public override string ToString()
    {
        static string Name(byte phone) => phone == Phones.Silence ? "#" : Phones.Name(phone);
        return Part switch
        {
            SubwordPart.InContext => $"{Name(Before)}-{Name(Phone)}+{Name(After)}",
            SubwordPart.FirstHalf => $"{Name(Before)}1{Name(Phone)}",
            SubwordPart.SecondHalf => $"{Name(Phone)}2{Name(After)}",
            SubwordPart.Centre => Name(Phone) + Name(Phone),
            SubwordPart.Closure => Name(Phone) + "cl",
            SubwordPart.Transition => Name(Phone) + Name(After),
            _ => Name(Phone),
        };
    }
}

/// <summary>Phones to the units of Iwata et al. 2007, section 2.2.1.</summary>
public static class Subwords
{
    private static readonly byte[] Plosives = Phones.Parse("k g t d p b ch ts ky gy py by");

    public static Subword[] Of(ReadOnlySpan<byte> phones, SubwordKind kind)
    {
        List<Subword> units =
            kind == SubwordKind.Sps && !phones.IsEmpty
                ? [new(SubwordPart.Transition, Phones.Silence, After: phones[0])]
                : [];
        for (int at = 0; at < phones.Length; at++)
        {
            (byte before, byte phone, byte after) = (
                at > 0 ? phones[at - 1] : Phones.Silence,
                phones[at],
                at + 1 < phones.Length ? phones[at + 1] : Phones.Silence
            );
            if (kind == SubwordKind.Sps && Plosives.AsSpan().Contains(phone))
            {
                units.Add(new(SubwordPart.Closure, phone));
            }

            units.AddRange(
                kind switch
                {
                    SubwordKind.Monophone => [new(SubwordPart.Whole, phone)],
                    SubwordKind.Triphone => [new(SubwordPart.InContext, phone, before, after)],
                    SubwordKind.DemiPhone =>
                    [
                        new(SubwordPart.FirstHalf, phone, before),
                        new(SubwordPart.SecondHalf, phone, After: after),
                    ],
                    _ => (ReadOnlySpan<Subword>)
                        [new(SubwordPart.Centre, phone), new(SubwordPart.Transition, phone, After: after)],
                }
            );
        }

        return [.. units];
    }
}
