using System.CommandLine;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

internal static class WatchCommand
{
    private static readonly Argument<string?> NewName = new("NAME") { Description = "In kana, kanji or romaji", Arity = ArgumentArity.ZeroOrOne };
    private static readonly Argument<string> OldName = new("WATCH") { Description = "Its number or its name, as 'watch list' shows them" };

    public static Command Create()
    {
        var add = new Command("add", "Watch for a name from now on") { NewName, Options.Text, Options.Audio };
        var list = new Command("list", "List the watched names and their news") { Options.Json };
        var remove = new Command("remove", "Stop watching for a name") { OldName };
        var clear = new Command("clear", "Stop watching for every name");
        add.SetAction(Add);
        list.SetAction(List);
        remove.SetAction(Remove);
        clear.SetAction(arguments =>
        {
            Open(arguments).Clear();
            Terminal.Line("No name is watched now.");
        });
        return new Command("watch", "Keep the names that the box announces when they are broadcast") { Options.Data, add, list, remove, clear };
    }

    private static WatchList Open(ParseResult arguments) => new(DataFolder.Open(arguments.GetValue(Options.Data)!));

    private static void Add(ParseResult arguments)
    {
        (string? typed, string? path) = (arguments.GetValue(NewName) ?? arguments.GetValue(Options.Text), arguments.GetValue(Options.Audio));
        Options.RequireOne("a name, --text and --audio", arguments.GetValue(NewName), arguments.GetValue(Options.Text), path);
        using var archive = new OpenArchive(arguments);
        float[]? voice = path is null ? null : AudioFile.ReadShort(path, Question.MaxSeconds);
        Question question = voice is null ? Question.Typed(typed!) : Question.Heard(Recogniser.Recognise(archive.Model, voice));
        if (question.Readings.Length == 0)
        {
            throw new BadInputException($"{path}: no speech was heard in it");
        }

        Watch watch = new WatchList(archive.Data).Add(typed?.Trim() ?? question.Readings[0].Kana, voice, Bookmark.Now(archive.Data, archive.Database), known: []);
        Terminal.Line($"Watch {watch.Id}: {question}. Only new broadcasts count; 'anpi search' finds earlier ones.");
    }

    private static void List(ParseResult arguments)
    {
        Watch[] all = Open(arguments).All();
        foreach (Watch watch in all)
        {
            int waiting = watch.News.Count(news => !news.Played);
            if (arguments.GetValue(Options.Json))
            {
                Terminal.Json(new() { ["id"] = watch.Id, ["name"] = watch.Name, ["spoken"] = watch.Voice is not null, ["waiting"] = waiting });
            }
            else
            {
                Terminal.Line($"{watch.Id,3}  {watch.Name}{(watch.Voice is null ? "" : " (spoken; as the box heard it)")}{(waiting == 0 ? "" : $"  {Terminal.Count(waiting, "message")} waiting")}");
            }
        }

        if (all.Length == 0 && !arguments.GetValue(Options.Json))
        {
            Terminal.Line("No name is watched.");
        }
    }

    private static void Remove(ParseResult arguments)
    {
        static string Plain(string name) => Phonetics.Kana.Katakana(string.Concat(name.Normalize(System.Text.NormalizationForm.FormKC).Where(letter => !char.IsWhiteSpace(letter))));
        (WatchList list, string wanted) = (Open(arguments), Plain(arguments.GetValue(OldName)!));
        Watch[] named = [.. list.All().Where(watch => wanted == $"{watch.Id}" || wanted == Plain(watch.Name))];
        foreach (Watch watch in named.Length > 0 ? named : throw new BadInputException($"'{arguments.GetValue(OldName)}' is not watched; 'anpi watch list' shows what is"))
        {
            list.Remove(watch.Id);
            Terminal.Line($"Removed watch {watch.Id}: {watch.Name}");
        }
    }
}
