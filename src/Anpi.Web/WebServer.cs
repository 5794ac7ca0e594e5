using Anpi.Device;
using Anpi.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Anpi.Web;

/// <summary>The web page, listening until it is disposed of. Its routes are in <c>docs/web.md</c>.</summary>
public sealed class WebServer : IDisposable
{
    private const int MaxConnections = 400;

    private readonly WebApplication _application;
    private readonly WebWorkQueue _queue;
    private readonly Guard _guard;
    private readonly Sounds _sounds;

    /// <exception cref="IOException">An address cannot be listened on.</exception>
    public WebServer(Site site, string[] urls, Action<string> log)
    {
        if (Array.Find(urls, url => !ConfigFile.IsUrl(url)) is { } bad)
        {
            throw new BadInputException($"'{bad}' is not an address such as http://127.0.0.1:8080");
        }

        // An empty builder takes nothing from the environment, and logs no request: a name may be in one.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseUrls(urls)
            .ConfigureKestrel(server =>
                (
                    server.AddServerHeader,
                    server.Limits.MaxConcurrentConnections,
                    server.Limits.MaxRequestBufferSize,
                    server.Limits.RequestHeadersTimeout,
                    server.Limits.KeepAliveTimeout
                ) = (false, MaxConnections, 1 << 16, TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(15))
            );
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, OwnedLifetime>();
        (_application, _queue, _guard) = (
            builder.Build(),
            new WebWorkQueue(site),
            new Guard([.. urls.Select(url => BindingAddress.Parse(url).Host)], log)
        );
        _sounds = new Sounds(site.Data, _queue);
        _application.Use(_guard.Pass);
        Route(new HouseholdPage(site, _queue), new StaffPage(site, _queue));
        try
        {
            _application.Start();
        }
        catch (Exception error)
            when (error is IOException or System.Net.Sockets.SocketException or InvalidOperationException)
        {
            Dispose();
            throw new IOException(
                $"the web page cannot listen on {string.Join(" and ", urls)}: {error.Message}",
                error
            );
        }
    }

    /// <summary>With the ports that the system chose for a 0.</summary>
    public IEnumerable<string> Urls => _application.Urls;

    public void Dispose()
    {
        _application.StopAsync(TimeSpan.FromSeconds(2)).GetAwaiter().GetResult();
        ((IDisposable)_application).Dispose();
        _queue.Dispose();
        _guard.Dispose();
        _sounds.Dispose();
    }

    private void Route(HouseholdPage household, StaffPage staff)
    {
        void Map(string[] methods, string path, Func<HttpContext, Task<IResult>> handler) =>
            _application.MapMethods(path, methods, async context =>
                await (await handler(context)).ExecuteAsync(context)
            );
        void Get(string path, Func<HttpContext, Task<IResult>> handler) => Map(["GET", "HEAD"], path, handler);
        void Post(string path, Func<HttpContext, Task<IResult>> handler) => Map(["POST"], path, handler);
        void Asset(string name, string type) =>
            Get("/" + name, _ =>
                Task.FromResult(
                    Results.Stream(
                        typeof(WebServer).Assembly.GetManifestResourceStream(name)!,
                        type + "; charset=utf-8"
                    )
                )
            );

        Asset("page.css", "text/css");
        Asset("staff.js", "text/javascript");
        Get("/", household.Home);
        Get("/search", context => Task.FromResult(HouseholdPage.SeeOther(context, "/")));
        Post("/search", household.Search);
        Post("/watch", household.Watch);
        Post("/unwatch", household.Unwatch);
        Get("/audio/{recording}/{start}-{end}.wav", _sounds.Send);
        Get("/api/search", household.Api);
        Get("/api/status", staff.Locked(staff.Status));
        Get(StaffPage.Path, staff.Locked(staff.Show));
        Post(StaffPage.Path, staff.Enter);
        Post(StaffPage.UploadPath, staff.Locked(staff.Upload));
        Post("/staff/remove", staff.Locked(staff.Remove));
        Post("/staff/clock", staff.Locked(staff.SetClock));
        Post("/staff/clear-watches", staff.Locked(staff.ClearWatches));
        Post("/staff/leave", staff.Leave);
        Get("/{**other}", context =>
            Task.FromResult(
                Guard.Refusal(context, StatusCodes.Status404NotFound, "そのページは、ありません。", "no such route")
            )
        );
    }

    /// <summary>The default would take the process's signals for itself.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
