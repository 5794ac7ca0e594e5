using System.CommandLine;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;
using Anpi.Phonetics;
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
    private static readonly Argument<string> NumberOrName = new("WATCH")
    {
        Description = "Its number or its name, as 'watch list' shows them",
    };

    public static Command Create()
    {
        var add = new Command("add", "Watch for a name from now on") { NewName, Options.Text, Options.Audio };
        var list = new Command("list", "List the watched names and their news") { Options.Json };
        var remove = new Command("remove", "Stop watching for a name") { NumberOrName };
        var nickname = new Command("nickname", "Teach the box, by voice, something else to say for a watched name")
        {
            NumberOrName,
            Options.Audio,
        };
        var clear = new Command("clear", "Stop watching for every name");
        add.SetAction(Add);
        list.SetAction(List);
        nickname.SetAction(Nickname);
        remove.SetAction(Remove);
        clear.SetAction(Clear);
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
        string? typed = arguments.GetValue(NewName) ?? arguments.GetValue(Options.Text);
        string? path = arguments.GetValue(Options.Audio);
        Options.RequireOne(
            "a name, --text and --audio",
            arguments.GetValue(NewName),
            arguments.GetValue(Options.Text),
            path
        );
        using var archive = new OpenArchive(arguments, onlyReads: true);
        float[]? voice = path is null ? null : AudioFile.ReadShort(path, Question.MaxSeconds);
        Question question = voice is null ? archive.Read(typed!) : archive.Reader.Read(voice);
        if (question.Readings.Length == 0)
        {
            throw new BadInputException($"{path}: no speech was heard in it");
        }

        string name = typed?.Trim() ?? question.Readings[0].Kana;
        float[]? spokenName = voice is null ? null : question.NameIn(voice);
        var since = Bookmark.Now(archive.Data, archive.Database);
        Watch watch = new WatchList(archive.Data).Add(
            name,
            spokenName,
            since,
            known: archive.Search(question).Playlist.All
        );
        Terminal.Line($"Watch {watch.Id}: {question}. Only new broadcasts count; 'anpi search' finds earlier ones.");
        if (question.AsksForKana)
        {
            Terminal.Line(AnswerReport.RequestForKana);
        }
    }

    private static void List(ParseResult arguments)
    {
        Watch[] all = Open(arguments).All();
        foreach (Watch watch in all)
        {
            if (arguments.GetValue(Options.Json))
            {
                Terminal.Json(ToJson(watch));
            }
            else
            {
                Terminal.Line(Describe(watch));
            }
        }

        if (all.Length == 0 && !arguments.GetValue(Options.Json))
        {
            Terminal.Line("No name is watched.");
        }
    }

    private static int CountWaiting(Watch watch) => watch.News.Count(news => !news.Played);

    private static JsonObject ToJson(Watch watch) =>
        new()
        {
            ["id"] = watch.Id,
            ["name"] = watch.Name,
            ["spoken"] = watch.Voice is not null,
            ["nicknames"] = watch.Nicknames.Length,
            ["waiting"] = CountWaiting(watch),
        };

    private static string Describe(Watch watch)
    {
        string line = $"{watch.Id, 3}  {watch.Name}";
        if (watch.Voice is not null)
        {
            line += " (spoken; as the box heard it)";
        }

        if (watch.Nicknames.Length > 0)
        {
            line += $"  {Terminal.Count(watch.Nicknames.Length, "nickname")}";
        }

        int waiting = CountWaiting(watch);
        if (waiting > 0)
        {
            line += $"  {Terminal.Count(waiting, "message")} waiting";
        }

        return line;
    }

    private static void Nickname(ParseResult arguments)
    {
        string path = arguments.GetValue(Options.Audio)
            ?? throw new BadInputException("give the nickname, spoken, with --audio");
        using var model = new AcousticModel();
        WatchList list = Open(arguments);
        float[] voice = AudioFile.ReadShort(path, Question.MaxSeconds);
        var heard = Question.Heard(Recogniser.Recognise(model, voice));
        if (heard.Readings.Length == 0)
        {
            throw new BadInputException($"{path}: no speech was heard in it");
        }

        foreach (Watch watch in Named(arguments, list))
        {
            bool added = list.AddNickname(watch.Id, heard.NameIn(voice));
            if (added)
            {
                Terminal.Line($"{heard}, in that voice, now asks for watch {watch.Id}: {watch.Name}");
            }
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

    private static void Clear(ParseResult arguments)
    {
        Open(arguments).Clear();
        Terminal.Line("No name is watched now.");
    }

    private static Watch[] Named(ParseResult arguments, WatchList list)
    {
        string given = arguments.GetValue(NumberOrName)!;
        string wanted = Normalise(given);
        Watch[] named = [.. list.All().Where(watch => wanted == $"{watch.Id}" || wanted == Normalise(watch.Name))];
        if (named.Length == 0)
        {
            throw new BadInputException($"'{given}' is not watched; 'anpi watch list' shows what is");
        }

        return named;
    }

    private static string Normalise(string name)
    {
        string withoutSpaces = string.Concat(PlainText.Of(name).Where(letter => !char.IsWhiteSpace(letter)));
        return Kana.Katakana(withoutSpaces);
    }
}
