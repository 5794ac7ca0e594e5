namespace Anpi.Phonetics;

public enum SubwordKind : byte
{
    Monophone,
    Triphone,
    DemiPhone,
    Sps,
}

/// <summary>Phones to the units of Iwata et al. 2007, section 2.2.1.</summary>
public static class Subwords
{
    private static readonly byte[] Plosives = Phones.Parse("k g t d p b ch ts ky gy py by");

    public static Subword[] Of(ReadOnlySpan<byte> phones, SubwordKind kind)
    {
        List<Subword> units = [];
        if (kind == SubwordKind.Sps && !phones.IsEmpty)
        {
            units.Add(new Subword(SubwordPart.Transition, Phones.Silence, After: phones[0]));
        }

        for (int at = 0; at < phones.Length; at++)
        {
            byte before = at > 0 ? phones[at - 1] : Phones.Silence;
            byte after = at + 1 < phones.Length ? phones[at + 1] : Phones.Silence;
            AddUnits(units, kind, before, phones[at], after);
        }

        return [.. units];
    }

    private static void AddUnits(List<Subword> units, SubwordKind kind, byte before, byte phone, byte after)
    {
        switch (kind)
        {
            case SubwordKind.Monophone:
                units.Add(new Subword(SubwordPart.Whole, phone));
                break;
            case SubwordKind.Triphone:
                units.Add(new Subword(SubwordPart.InContext, phone, before, after));
                break;
            case SubwordKind.DemiPhone:
                units.Add(new Subword(SubwordPart.FirstHalf, phone, before));
                units.Add(new Subword(SubwordPart.SecondHalf, phone, After: after));
                break;
            case SubwordKind.Sps:
                if (Plosives.AsSpan().Contains(phone))
                {
                    units.Add(new Subword(SubwordPart.Closure, phone));
                }

                units.Add(new Subword(SubwordPart.Centre, phone));
                units.Add(new Subword(SubwordPart.Transition, phone, After: after));
                break;
        }
    }
}
