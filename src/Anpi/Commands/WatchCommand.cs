using System.CommandLine;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

internal static class WatchCommand
{
    private static readonly Argument<string?> NewName = new("NAME")
    {
        Description = "In kana, kanji or romaji",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Argument<string> OldName = new("WATCH")
    {
        Description = "Its number or its name, as 'watch list' shows them",
    };

    public static Command Create()
    {
        var add = new Command("add", "Watch for a name from now on") { NewName, Options.Text, Options.Audio };
        var list = new Command("list", "List the watched names and their news") { Options.Json };
        var remove = new Command("remove", "Stop watching for a name") { OldName };
        var nickname = new Command("nickname", "Teach the box, by voice, something else to say for a watched name")
        {
            OldName,
            Options.Audio,
        };
        var clear = new Command("clear", "Stop watching for every name");
        add.SetAction(Add);
        list.SetAction(List);
        nickname.SetAction(Nickname);
        remove.SetAction(Remove);
        clear.SetAction(arguments =>
        {
            Open(arguments).Clear();
            Terminal.Line("No name is watched now.");
        });
        return new Command("watch", "Keep the names that the box announces when they are broadcast")
        {
            Options.Data,
            add,
            nickname,
            list,
            remove,
            clear,
        };
    }

    private static WatchList Open(ParseResult arguments) => new(DataFolder.Open(arguments.GetValue(Options.Data)!));

    private static void Add(ParseResult arguments)
    {
        (string? typed, string? path) = (
            arguments.GetValue(NewName) ?? arguments.GetValue(Options.Text),
            arguments.GetValue(Options.Audio)
        );
        Options.RequireOne(
            "a name, --text and --audio",
            arguments.GetValue(NewName),
            arguments.GetValue(Options.Text),
            path
        );
        using var archive = new OpenArchive(arguments);
        float[]? voice = path is null ? null : AudioFile.ReadShort(path, Question.MaxSeconds);
        Question question = voice is null ? Question.Typed(typed!) : archive.Reader.Read(voice);
        if (question.Readings.Length == 0)
        {
            throw new BadInputException($"{path}: no speech was heard in it");
        }

        Watch watch = new WatchList(archive.Data).Add(
            typed?.Trim() ?? question.Readings[0].Kana,
            voice is null ? null : question.NameIn(voice),
            Bookmark.Now(archive.Data, archive.Database),
            known: []
        );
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
                Terminal.Json(
                    new()
                    {
                        ["id"] = watch.Id,
                        ["name"] = watch.Name,
                        ["spoken"] = watch.Voice is not null,
                        ["nicknames"] = watch.Nicknames.Length,
                        ["waiting"] = waiting,
                    }
                );
            }
            else
            {
                Terminal.Line(
                    $"{watch.Id, 3}  {watch.Name}{(watch.Voice is null ? "" : " (spoken; as the box heard it)")}{(watch.Nicknames.Length == 0 ? "" : $"  {Terminal.Count(watch.Nicknames.Length, "nickname")}")}{(waiting == 0 ? "" : $"  {Terminal.Count(waiting, "message")} waiting")}"
                );
            }
        }

        if (all.Length == 0 && !arguments.GetValue(Options.Json))
        {
            Terminal.Line("No name is watched.");
        }
    }

    private static void Nickname(ParseResult arguments)
    {
        string path = arguments.GetValue(Options.Audio)
            ?? throw new BadInputException("give the nickname, spoken, with --audio");
        using var model = new AcousticModel();
        (WatchList list, float[] voice) = (Open(arguments), AudioFile.ReadShort(path, Question.MaxSeconds));
        Question heard = Question.Heard(Recogniser.Recognise(model, voice)) is { Readings.Length: > 0 } said
            ? said
            : throw new BadInputException($"{path}: no speech was heard in it");
        foreach (Watch watch in Named(arguments, list).Where(watch => list.AddNickname(watch.Id, heard.NameIn(voice))))
        {
            Terminal.Line($"{heard}, in that voice, now asks for watch {watch.Id}: {watch.Name}");
        }
    }

    private static void Remove(ParseResult arguments)
    {
        WatchList list = Open(arguments);
        foreach (Watch watch in Named(arguments, list))
        {
            list.Remove(watch.Id);
            Terminal.Line($"Removed watch {watch.Id}: {watch.Name}");
        }
    }

    private static Watch[] Named(ParseResult arguments, WatchList list)
    {
        static string Plain(string name) =>
            Phonetics.Kana.Katakana(string.Concat(PlainText.Of(name).Where(letter => !char.IsWhiteSpace(letter))));
        string wanted = Plain(arguments.GetValue(OldName)!);
        return
            list.All().Where(watch => wanted == $"{watch.Id}" || wanted == Plain(watch.Name)).ToArray()
                is { Length: > 0 } named
            ? named
            : throw new BadInputException(
                $"'{arguments.GetValue(OldName)}' is not watched; 'anpi watch list' shows what is"
            );
    }
}
