namespace Anpi.Phonetics;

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
