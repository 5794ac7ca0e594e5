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

    /// <returns>It as stored, and those that it replaced. One with the same bytes is left as it is.</returns>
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

        Manuscript? stored = old[true].FirstOrDefault(earlier => earlier.Hash == manuscript.Hash);
        if (stored is null)
        {
            stored = manuscript with { Id = _files.NextId() };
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
