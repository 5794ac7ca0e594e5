using System.Net;
using Anpi.Archive;
using Anpi.Search;
using Anpi.Web;

namespace Anpi.Tests;

public sealed class SoundUploadTests : IDisposable
{
    private readonly Served _served = new();

    public void Dispose() => _served.Dispose();

    [Fact]
    public async Task A_technician_adds_a_stations_sound_once_and_anything_else_leaves_nothing_behind()
    {
        Scratch scratch = _served.Scratch;
        byte[] sound = File.ReadAllBytes(scratch.Wav("news.wav", Sample.Message(1)));
        using HttpClient staff = _served.Visitor();
        async Task<(HttpStatusCode Status, string Page)> Upload(byte[] file, string station)
        {
            using var form = new MultipartFormDataContent
            {
                { new StringContent(station), "station" },
                { new ByteArrayContent(file), "file", "news.wav" },
            };
            using HttpResponseMessage response = await staff.PostAsync(SoundUpload.Path, form);
            return (response.StatusCode, WebUtility.HtmlDecode(await response.Content.ReadAsStringAsync()));
        }

        Assert.Equal(HttpStatusCode.Forbidden, (await Upload([1], "")).Status);
        await staff.PostAsync(StaffPage.Path, new FormUrlEncodedContent([new("pin", Served.Pin)]));
        Assert.Contains("音として読めませんでした", (await Upload("no sound"u8.ToArray(), "")).Page);
        Assert.Equal(HttpStatusCode.BadRequest, (await Upload([1], new string('局', 101))).Status);
        Assert.Contains("を入れました", (await Upload(sound, " 港FM ")).Page);
        Assert.Contains("もう入っています", (await Upload(sound, "")).Page);

        scratch.CatchUp();
        Hit hit = scratch.Search(Sample.Names[1]).Hits[0];
        Assert.Equal((Verdict.Found, "news.wav", "港FM"), (hit.Verdict, hit.Message.Source, hit.Message.Station));
        Assert.Equal(2, Recording.All(scratch.Data).Length);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Data.Incoming));
    }
}
