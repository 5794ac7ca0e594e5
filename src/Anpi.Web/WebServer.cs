using System.Net.Sockets;
using Anpi.Device;
using Anpi.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anpi.Web;

/// <summary>The web page, listening until it is disposed of. Its routes are described in <c>docs/web.md</c>.</summary>
public sealed class WebServer : IDisposable
{
    private const int MaxConnections = 400;
    private const int RequestBufferBytes = 64 * 1024;

    private readonly WebApplication _application;
    private readonly WebWorkQueue _queue;
    private readonly Guard _guard;
    private readonly AudioRoute _audio;

    /// <exception cref="IOException">An address cannot be listened on.</exception>
    public WebServer(Site site, string[] urls, Action<string> log)
    {
        if (Array.Find(urls, url => !ConfigFile.IsUrl(url)) is { } bad)
        {
            throw new BadInputException($"'{bad}' is not an address such as http://127.0.0.1:8080");
        }

        TimeProvider time = TimeProvider.System;
        string[] hosts = [.. urls.Select(url => BindingAddress.Parse(url).Host)];
        _application = Build(urls);
        _queue = new WebWorkQueue(site, time);
        _guard = new Guard(hosts, log);
        _audio = new AudioRoute(site.Data, _queue);

        _application.Use(_guard.Pass);
        MapRoutes(site, time);
        try
        {
            _application.Start();
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            Dispose();
            string addresses = string.Join(" and ", urls);
            throw new IOException($"the web page cannot listen on {addresses}: {error.Message}", error);
        }
    }

    /// <summary>Where it listens. A port of 0 is replaced by the one that the system chose.</summary>
    public IEnumerable<string> Urls => _application.Urls;

    public void Dispose()
    {
        _application.StopAsync(TimeSpan.FromSeconds(2)).GetAwaiter().GetResult();
        ((IDisposable)_application).Dispose();
        _queue.Dispose();
        _guard.Dispose();
        _audio.Dispose();
    }

    private static WebApplication Build(string[] urls)
    {
        // An empty builder takes nothing from the environment. It also logs no request, which might hold a name.
        var options = new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory };
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(options);
        builder.WebHost.UseKestrelCore().UseUrls(urls).ConfigureKestrel(Configure);
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        return builder.Build();
    }

    private static void Configure(KestrelServerOptions server)
    {
        server.AddServerHeader = false;
        server.Limits.MaxConcurrentConnections = MaxConnections;
        server.Limits.MaxRequestBufferSize = RequestBufferBytes;
        server.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        server.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(15);
    }

    private static Task<IResult> Asset(string name, string type)
    {
        Stream content = typeof(WebServer).Assembly.GetManifestResourceStream(name)!;
        return Task.FromResult(Results.Stream(content, $"{type}; charset=utf-8"));
    }

    private static Task<IResult> NoSuchRoute() =>
        Task.FromResult<IResult>(
            new Refusal(StatusCodes.Status404NotFound, "そのページは、ありません。", "no such route")
        );

    private void MapRoutes(Site site, TimeProvider time)
    {
        var household = new HouseholdPage(site, _queue);
        var browse = new BrowsePage(site, _queue);
        var staff = new StaffPage(site, _queue, time);
        var json = new JsonRoutes(site, _queue, time);

        Get("/page.css", _ => Asset("page.css", "text/css"));
        Get("/staff.js", _ => Asset("staff.js", "text/javascript"));

        Get("/", household.Home);
        Get("/search", context => Task.FromResult(Forms.SeeOther(context, "/")));
        Post("/search", household.Search);
        Post("/watch", household.Watch);
        Post("/unwatch", household.Unwatch);
        Get(AudioRoute.PagePattern, household.Listen);
        Get(AudioRoute.Pattern, _audio.Send);

        Get(BrowsePage.Path, browse.Days);
        Get(BrowsePage.StationsPattern, browse.Stations);
        Get(BrowsePage.PlacePattern, browse.Programme);

        Get(BrowsePage.JsonPath, browse.DaysAsJson);
        Get(BrowsePage.JsonPlacePattern, browse.ProgrammeAsJson);
        Get("/api/search", json.Search);
        Get("/api/status", staff.Locked(json.Status));

        Get(StaffPage.Path, staff.Locked(staff.Show));
        Post(StaffPage.Path, staff.Enter);
        Post(StaffPage.UploadPath, staff.Locked(staff.Upload));
        Post(SoundUpload.Path, staff.Locked(staff.UploadSound));
        Post("/staff/remove", staff.Locked(staff.Remove));
        Post("/staff/clock", staff.Locked(staff.SetClock));
        Post("/staff/clear-watches", staff.Locked(staff.ClearWatches));
        Post("/staff/leave", staff.Leave);

        Get("/{**other}", _ => NoSuchRoute());
    }

    private void Get(string path, Func<HttpContext, Task<IResult>> handler) => Map(["GET", "HEAD"], path, handler);

    private void Post(string path, Func<HttpContext, Task<IResult>> handler) => Map(["POST"], path, handler);

    private void Map(string[] methods, string path, Func<HttpContext, Task<IResult>> handler)
    {
        RequestDelegate respond = async context =>
        {
            IResult result = await handler(context);
            await result.ExecuteAsync(context);
        };
        _application.MapMethods(path, methods, respond);
    }

    /// <summary>The default lifetime would take the process's signals for itself.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
