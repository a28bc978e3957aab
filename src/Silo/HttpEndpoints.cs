using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Orleans.Dashboard;

namespace DistributedGfl.Silo;

/// <summary>A silo's health endpoint and dashboard. Each has a port of its own, and without them no web server runs.</summary>
internal static class HttpEndpoints
{
    public static IHostBuilder ServeHttp(this IHostBuilder builder, GflSiloOptions options, SiloSite site)
    {
        if (options is { Health: null, Dashboard: null })
            return builder;
        if (options.Dashboard is not null)
            builder.UseOrleans(silo => silo.AddDashboard());
        return builder.ConfigureWebHost(
            web => web
                .UseKestrel(kestrel =>
                {
                    if (options.Health is { } health)
                        kestrel.Listen(site.Listening, health);
                    if (options.Dashboard is { } dashboard)
                        kestrel.Listen(IPAddress.Loopback, dashboard);
                })
                .ConfigureServices(services => services.AddRouting())
                .Configure(app =>
                {
                    if (options.Dashboard is { } port)
                    {
                        app.MapWhen(
                            http => IsForDashboard(http, port),
                            local => local.UseRouting().UseEndpoints(routes => routes.MapOrleansDashboard()));
                    }
                    app.Run(AnswerHealth);
                }),
            web => web.SuppressEnvironmentConfiguration = true);
    }

    /// <summary>The dashboard has no sign-in. The host name is checked so that no web page can reach it by rebinding its own.</summary>
    private static bool IsForDashboard(HttpContext http, int port) =>
        http.Connection.LocalPort == port && http.Request.Host.Host is "localhost" or "127.0.0.1";

    private static Task AnswerHealth(HttpContext http)
    {
        (http.Response.StatusCode, string text) = http.Request.Path.Value switch
        {
            "/health/live" => (StatusCodes.Status200OK, "live"),
            "/health" or "/health/ready" => http.RequestServices.GetRequiredService<Watchman>().IsReady
                ? (StatusCodes.Status200OK, "ready")
                : (StatusCodes.Status503ServiceUnavailable, "not ready"),
            _ => (StatusCodes.Status404NotFound, "not found"),
        };
        return http.Response.WriteAsync(text + "\n");
    }
}
