using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using Anpi;
using Anpi.Archive;
using Anpi.Commands;
using Anpi.Files;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

RootCommand root = new("Anpi records safety broadcasts and finds the messages about a person by the sound of the name.")
{
    DemoCommand.Create(),
    RunCommand.Create(),
    WebCommands.Serve(),
    WebCommands.AccessPoint(),
    IngestCommands.Ingest(),
    IngestCommands.Import(),
    ShareCommand.Create(),
    ShareCommand.IsOn(),
    SearchCommand.Create(),
    PlayCommand.Create(),
    ExportCommand.Create(),
    ManuscriptCommand.Create(),
    ManuscriptCommand.Reader(),
    WatchCommand.Create(),
    StatusCommand.Create(),
    DoctorCommand.Create(),
    UpkeepCommands.Rebuild(),
    UpkeepCommands.Wipe(),
};

// A name or a file may begin with @, so that is not taken for a file of arguments.
ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is ParseErrorAction)
{
    foreach (ParseError error in parsed.Errors)
    {
        Console.Error.WriteLine($"anpi: {error.Message}");
    }

    Command command = parsed.CommandResult.Command;
    string help = command == root ? "anpi --help" : $"anpi {command.Name} --help";
    Console.Error.WriteLine($"Try '{help}'.");
    return Exit.BadInput;
}

// The commands that take their folder from the config adopt its owner themselves.
string? folder = parsed.Action is HelpAction ? null : parsed.GetResult(Options.Data)?.GetValueOrDefault<string>();
try
{
    if (folder is not null)
    {
        FolderOwner.Adopt(folder);
    }

    return parsed.Invoke(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
    );
}
catch (Exception error)
{
    Exception cause = folder is null ? error : DatabaseFailure.Explain(error, folder, Card.Of);
    return Exit.Report(cause);
}
