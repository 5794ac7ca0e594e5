using System.Text;
using Anpi.Archive;
using Anpi.Device;
using Anpi.Files;
using Anpi.Web.Templates;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Anpi.Web;

/// <summary>Stores a station's own sound file from the technicians' page. The service then recognises it like any backlog.</summary>
internal sealed class SoundUpload(Site site)
{
    public const string Path = "/staff/sound";
    public const int MaxMegabytes = 500;
    public const long MaxBytes = MaxMegabytes * 1_000_000L;
    public const int MaxStationLength = 100;

    /// <summary>The file is streamed to the card, since the box's temporary folder is its memory.</summary>
    public async Task<UploadView> Receive(HttpContext context, Func<string, string> labelFor)
    {
        ThrowUnlessRoomFor(context.Request.ContentLength ?? 0);
        using var staged = new StagedFolder(site.Data);
        string path = System.IO.Path.Combine(staged.Path, "upload");
        string? label = null;
        string? station = null;
        await foreach (MultipartSection section in Forms.Sections(context))
        {
            if (label is null && section.AsFileSection() is { } file)
            {
                label = labelFor(file.FileName);
                await using FileStream copy = File.Create(path);
                await file.FileStream!.CopyToAsync(copy, context.RequestAborted);
            }
            else if (section.AsFormDataSection() is { Name: "station" })
            {
                station = await StationIn(section, context.RequestAborted);
            }
        }

        return label is null
            ? throw new BadInputException("no file was sent")
            : await Task.Factory.StartNew(
                () => Store(path, label, station),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }

    private static async Task<string?> StationIn(MultipartSection section, CancellationToken abandoned)
    {
        using var reader = new StreamReader(section.Body, Encoding.UTF8);
        char[] letters = new char[MaxStationLength + 1];
        int count = await reader.ReadBlockAsync(letters, abandoned);
        if (count > MaxStationLength)
        {
            throw new BadInputException($"a station's name has at most {MaxStationLength} characters");
        }

        string name = string.Concat(letters.Take(count).Where(letter => !char.IsControl(letter))).Trim();
        return name == "" ? null : name;
    }

    /// <summary>The file may use half of the room that retention keeps free, so that the radio always has the rest.</summary>
    private void ThrowUnlessRoomFor(long bytes)
    {
        Card card = Card.Of(site.Data.Root);
        Card afterwards = card with { FreeBytes = card.FreeBytes - bytes - Retention.Reserve(card.TotalBytes) / 2 };
        if (afterwards.Refusal(site.Data.Root) is { } refusal)
        {
            throw refusal;
        }
    }

    /// <summary>It has a thread of its own, and finishes even if the phone has stopped waiting.</summary>
    private UploadView Store(string path, string label, string? station)
    {
        Worker.SetPriority(Priority.Background);
        List<string> omissions = [];
        string Labelled(string message) => message.Replace(path, label, StringComparison.Ordinal);
        try
        {
            var intake = new Intake(site.Data) { Source = label, Station = station };
            (Recording recording, bool isNew) = intake.AddAudio(path, whole: false, progress: _ => { }, omissions.Add);
            string length = Japanese.Span(TimeSpan.FromMilliseconds(recording.Extent().EndMs));
            return new UploadView.SoundStored(label, length, isNew, [.. omissions.Select(Labelled)]);
        }
        catch (BadInputException error)
        {
            return new UploadView.SoundUnreadable(Labelled(error.Message));
        }
    }
}
