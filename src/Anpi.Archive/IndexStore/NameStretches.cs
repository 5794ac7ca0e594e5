using Anpi.Phonetics;

namespace Anpi.Archive;

/// <summary>Finds the stretches of a message that sound like a person's name. In doubt it takes more.</summary>
internal static class NameStretches
{
    // Nearly every surname, and every given name, has fewer phones than this.
    private const int HalfPhones = 12;

    // Nine morae hold nearly every whole name.
    private const int WholePhones = 18;

    // An imported line this short may be an entry of a list, which has no title.
    private const int ShortLinePhones = 30;

    /// <param name="joints">The phones at which the name model begins a given name; null when it has not seen the message.</param>
    /// <returns>In order, and apart from each other.</returns>
    public static List<Range> Of(byte[] phones, Part part, int[]? joints)
    {
        if (part == Part.Entry || (joints is null && phones.Length <= ShortLinePhones))
        {
            return [Range.All];
        }

        List<(int Start, int End)> found = BeforeTitles(phones);
        foreach (int joint in joints ?? [])
        {
            found.Add((joint - HalfPhones, joint + HalfPhones));
        }

        return Joined(found, phones.Length);
    }

    private static List<(int Start, int End)> BeforeTitles(byte[] phones)
    {
        List<(int, int)> found = [];
        for (int from = 0; Honorifics.IndexIn(phones.AsSpan(from)) is >= 0 and int title; from += title + 1)
        {
            found.Add((from + title - WholePhones, from + title));
        }

        return found;
    }

    private static List<Range> Joined(List<(int Start, int End)> found, int length)
    {
        found.Sort();
        List<Range> joined = [];
        foreach ((int start, int end) in found)
        {
            Range within = Math.Clamp(start, 0, length)..Math.Clamp(end, 0, length);
            if (joined is [.., Range last] && within.Start.Value <= last.End.Value)
            {
                joined[^1] = last.Start..Math.Max(last.End.Value, within.End.Value);
            }
            else if (within.End.Value > within.Start.Value)
            {
                joined.Add(within);
            }
        }

        return joined;
    }
}
