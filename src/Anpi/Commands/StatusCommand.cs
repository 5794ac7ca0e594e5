using System.CommandLine;
using System.Text.Json.Nodes;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;

namespace Anpi.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var command = new Command("status", "Show what the archive holds") { Options.Data, Options.Json };
        command.SetAction(Run);
        return command;
    }

    private static string Describe(Card card) =>
        card switch
        {
            { IsReadOnly: true } => "read-only",
            { IsFull: true } => "full",
            _ => "ok",
        };

    private static void Run(ParseResult arguments)
    {
        using var archive = new OpenArchive(arguments, onlyReads: true);

        // Both figures come from one reading of the database, so that they agree.
        (Coverage coverage, long messages) = archive.Database.Read(() =>
            (Coverage.Of(archive.Data, archive.Database), archive.Messages.Count())
        );
        int recordings = Recording.All(archive.Data).Length;
        long bytes = archive.Data.Bytes();
        var service = ServiceReport.Read(archive.Data);
        string card = Describe(Card.Of(archive.Data.Root));
        if (arguments.GetValue(Options.Json))
        {
            var status = new JsonObject
            {
                ["messages"] = messages,
                ["recorded_seconds"] = Math.Round(coverage.RecordedSeconds, 3),
                ["backlog_seconds"] = coverage.BacklogSeconds,
                ["recordings"] = recordings,
                ["bytes"] = bytes,
                ["card"] = card,
                ["format"] = DataFolder.Format,
                ["model"] = archive.Model.Identity,
                ["service"] = service is null ? null : JsonNode.Parse(service.ToJson()),
            };
            Terminal.Json(status);
            return;
        }

        Terminal.Line($"Archive    {archive.Data.Root} ({bytes / 1e6:F1} MB, format {DataFolder.Format})");
        Terminal.Line(
            $"Recorded   {Terminal.Clock(coverage.RecordedSeconds)} in {Terminal.Count(recordings, "recording")}"
        );
        Terminal.Line($"Card       {card}");
        Terminal.Line($"Messages   {messages:N0}");
        Terminal.Line($"Backlog    {Terminal.Clock(coverage.BacklogSeconds)} not searchable yet");
        Terminal.Line($"Model      {archive.Model.Identity}");
        Terminal.Line($"Service    {service?.Summary ?? "not running"}");
        foreach (StationReport station in service?.Stations ?? [])
        {
            Terminal.Line($"Radio {station.Number}    {Terminal.Safe(station.Summary)}");
        }

        if (service?.Lag is { } lag)
        {
            Terminal.Line($"Behind     {lag}");
        }

        foreach ((string fault, string detail) in service?.Faults ?? [])
        {
            Terminal.Line($"Fault      {fault}: {detail}");
        }
    }
}
