using System.Text.RegularExpressions;
using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>The manuscripts, a file each, outside the database so that they outlive it. Any process and thread may use them.</summary>
public sealed partial class ManuscriptShelf(string folder)
{
    private readonly NumberedFiles<Manuscript> _files = new(
        folder,
        ManuscriptJson.Default.Manuscript,
        Manuscript.CurrentFormat
    );

    public string Stamp => _files.Stamp;

    public Manuscript[] All() => _files.All();

    /// <summary>Those that adding it would replace.</summary>
    public Manuscript[] Predecessors(Manuscript manuscript) =>
        [.. All().Where(earlier => earlier.Hash != manuscript.Hash && IsReissueOf(manuscript, earlier))];

    /// <returns>It as stored, and those that it replaced. One with the same bytes keeps its number and its name.</returns>
    public (Manuscript Stored, Manuscript[] Replaced) Add(Manuscript manuscript)
    {
        using IDisposable held = _files.Lock();
        ILookup<bool, Manuscript> old = All()
            .ToLookup(earlier => earlier.Hash == manuscript.Hash || IsReissueOf(manuscript, earlier));
        if (
            old[false].Append(manuscript).Sum(kept => kept.People.Length) > ManuscriptFile.MaxPeople
            || old[false].Append(manuscript).Sum(kept => kept.Characters) > ManuscriptFile.MaxCharacters
        )
        {
            throw new BadInputException(
                $"{manuscript.Name}: with it the manuscripts would pass {ManuscriptFile.MaxPeople:N0} names or {ManuscriptFile.MaxCharacters:N0} characters; remove an old one first"
            );
        }

        Manuscript? better = old[true]
            .FirstOrDefault(earlier => earlier.Hash != manuscript.Hash && manuscript.ReadsWorseThan(earlier));
        if (better is not null)
        {
            throw Worse(manuscript, better);
        }

        Manuscript? same = old[true].FirstOrDefault(earlier => earlier.Hash == manuscript.Hash);
        Manuscript stored = manuscript with { Id = same?.Id ?? _files.NextId(), Name = same?.Name ?? manuscript.Name };

        // What an earlier release made of the same bytes gives way to today's reading of them.
        if (same?.Omissions is null)
        {
            _files.Save(stored.Id, stored);
        }

        Manuscript[] replaced = [.. old[true].Where(earlier => earlier.Id != stored.Id)];
        _files.Delete(replaced.Select(earlier => earlier.Id));
        return (stored, replaced);
    }

    public void Remove(IEnumerable<Manuscript> manuscripts)
    {
        using IDisposable held = _files.Lock();
        _files.Delete(manuscripts.Select(manuscript => manuscript.Id));
    }

    private static BadInputException Worse(Manuscript later, Manuscript earlier)
    {
        Omissions omissions = later.Omissions ?? Omissions.None;
        string rows = string.Concat(omissions.Rows.Take(10).Select(row => $"; {row.Position}"));
        return new BadInputException(
            $"{later.Name}: it reads worse than manuscript {earlier.Id}, {earlier.Name}, which stays in use "
                + $"(names: {later.People.Length} against {earlier.People.Length}; rows not understood: {omissions.Count}{rows}). "
                + "Correct it, or remove that one first"
        );
    }

    /// <summary>The same file name; or the same but for numbers, or the same title, with at least half of the shorter one in common.</summary>
    private static bool IsReissueOf(Manuscript later, Manuscript earlier)
    {
        static string Stem(Manuscript manuscript) =>
            PlainText.Of(Path.GetFileNameWithoutExtension(manuscript.Name)).ToUpperInvariant();
        static HashSet<string> Entries(Manuscript manuscript) =>
            [
                .. manuscript.People.Length > 0
                    ? manuscript.People.Select(person => person.Written.Replace(" ", "", StringComparison.Ordinal))
                    : manuscript.Lines,
            ];
        static bool Alike(string a, string b) => Edition().Replace(a, "") == Edition().Replace(b, "");
        (HashSet<string> now, HashSet<string> before) = (Entries(later), Entries(earlier));
        return Stem(later) == Stem(earlier)
            || (
                (Alike(Stem(later), Stem(earlier)) || (later.Title != "" && Alike(later.Title, earlier.Title)))
                && 2 * now.Count(before.Contains) >= Math.Min(now.Count, before.Count)
            );
    }

    [GeneratedRegex(
        @"[0-9\s\p{P}年月日時分第報版]|午[前後]|現在|時点|最新|更新|修正|訂正|コピー|(?<![A-Z])(V|VER|REV|NEW|COPY)(?![A-Z])"
    )]
    private static partial Regex Edition();
}
