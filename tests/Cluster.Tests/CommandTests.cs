using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace DistributedGfl.Tests;

/// <summary>The real gfl, with a development silo, which needs no Redis.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly int _port = Sandbox.FreePort(), _gateway = Sandbox.FreePort();

    private string Cluster => $"127.0.0.1:{_gateway}";

    public void Dispose() => _box.Dispose();

    [Fact(Timeout = Hang)]
    public async Task JobsOutliveTheirClientsAndTheirSilo()
    {
        var silo = await Silo().Says("ready");
        _box.Variables["GFL_CLUSTER"] = Cluster;
        string quick = (await _box.Gfl($"submit {_box.WriteStep(8, 64)}").Ends(0)).Output;
        await _box.Gfl($"submit {_box.WriteStep(1, Problems.LongLength)} --job slow --rho 1 --tol 1e-12 --partitions 2").Ends(0);
        File.Delete(_box.PathOf("values.csv"));
        await using var client = new GflClient(new GflClientOptions { Cluster = Cluster });
        await Until(client.GetJob("slow"), "it runs", job => job.Iterations > 0);
        silo.Kill();
        await Silo().Says("ready");

        var result = await _box.Gfl($"result {quick} --wait").Ends(0);
        Assert.Matches(@"^id,height,region\nv0,0\.0312\d+,0\n", result.Output);
        Assert.Contains("--wait", (await _box.Gfl("result slow").Ends(2)).Error, StringComparison.Ordinal);
        await Until(client.GetJob("slow"), "it runs again", job => job is { Attempt: > 1, Iterations: > 0 });
        var status = JsonElement.Parse((await _box.Gfl("status slow --json").Ends(0)).Output);
        Assert.Equal(("running", 2), (status.GetProperty("state").GetString(), status.GetProperty("attempt").GetInt32()));
        Assert.True(status.GetProperty("iterations").GetInt32() > 0 && status.GetProperty("gap").GetDouble() > 0);

        Assert.Equal("slow: cancelled", (await _box.Gfl("cancel slow").Ends(0)).Output);
        Assert.Contains("\"cancelled\"", (await _box.Gfl("result slow --json --out fit.csv").Ends(3)).Output, StringComparison.Ordinal);
        Assert.Equal(Problems.LongLength + 1, File.ReadLines(_box.PathOf("fit.csv")).Count());
        await _box.Gfl("delete slow").Ends(0);
        Assert.Contains("no job 'slow'", (await _box.Gfl("status slow").Ends(2)).Error, StringComparison.Ordinal);
        Assert.Matches($"^JOB +STATE.*\n{quick} +done +952 [^\n]*$", (await _box.Gfl("jobs").Ends(0)).Output);
    }

    [Fact(Timeout = Hang)]
    public async Task TheSampleRunsAndAnInterruptedSolveWritesItsBestFit()
    {
        await Silo().Says("ready");

        // Here the sample lies among the libraries of gfl, and so needs its runtime settings.
        string[] run = Child.Dotnet("DistributedGfl.Sample", Cluster);
        string runtimeConfig = Path.Combine(AppContext.BaseDirectory, "gfl.runtimeconfig.json");
        var sample = await _box.Start([run[0], "exec", "--runtimeconfig", runtimeConfig, .. run[1..]]).Ends(0);

        // Each group of three moves by lambda / 3 from its mean, 21 or 9.
        Assert.EndsWith(
            "Optimal, 2 regions\nhall: 20.50\nkitchen: 20.50\nstudy: 20.50\nporch: 9.50\ngarage: 9.50\nshed: 9.50",
            sample.Output, StringComparison.Ordinal);

        var solve = _box.Gfl(
            $"solve {_box.WriteStep(1, Problems.LongLength)} --rho 1 --tol 1e-12 --cluster {Cluster} --json --out fit.csv");
        await using var client = new GflClient(new GflClientOptions { Cluster = Cluster });
        await Until("the job runs", async () => await client.ListJobsAsync(Token) is [{ Iterations: > 0 }]);
        solve.Signal("TERM");
        Assert.Contains("\"cancelled\"", (await solve.Ends(130)).Output, StringComparison.Ordinal);
        Assert.Equal(Problems.LongLength + 1, File.ReadLines(_box.PathOf("fit.csv")).Count());
        await Until("the job is gone", async () => await client.ListJobsAsync(Token) is []);
    }

    [Fact(Timeout = Hang)]
    public async Task TwoEmbeddedSilosRunSideBySide()
    {
        string command = $"solve {_box.WriteStep(8, 64)} --cluster embedded --partitions 3 --json";
        foreach (var solve in new[] { _box.Gfl(command), _box.Gfl(command) })
        {
            var summary = JsonElement.Parse((await solve.Ends(0)).Output);
            Assert.Equal(7.75, summary.GetProperty("objective").GetDouble(), 1e-5);
            Assert.Equal((3, ""), (summary.GetProperty("partitions").GetInt32(), solve.Error));
        }
    }

    [Fact(Timeout = Hang)]
    public async Task ASiloThatCannotStartSaysWhy()
    {
        await Silo().Says("ready");
        int free = Sandbox.FreePort(), spare = Sandbox.FreePort(), silent = Sandbox.FreePort();
        await Fails($"silo --data other --port {_port} --gateway {free}", 4, $"Port {_port} on 127.0.0.1 is in use");
        await Fails($"silo --data other --port {free} --gateway {_gateway}", 4, "--gateway");
        await Fails($"silo --data data --port {free} --gateway {spare}", 4, "another development silo");
        await Fails(
            $"silo --redis 127.0.0.1:{silent} --port {free} --gateway {spare}", 4, $"Redis at 127.0.0.1:{silent} cannot be reached");
        await Fails($"jobs --cluster 127.0.0.1:{silent} --patience 0", 4, $"No silo can be reached at 127.0.0.1:{silent}");
        await Fails($"status ../up --cluster {Cluster}", 2, "id must be");
        await File.WriteAllTextAsync(_box.PathOf("appsettings.json"), """{ "Gfl": { "Thread": 2 } }""", Token);
        await Fails($"silo --data other --port {free} --gateway {spare}", 2, "Gfl:Thread is not known");

        async Task Fails(string command, int code, string cause)
        {
            string error = (await _box.Gfl(command).Ends(code)).Error;
            Assert.Contains(cause, error, StringComparison.Ordinal);
            Assert.DoesNotContain('\n', error);
        }
    }

    [Fact(Timeout = Hang)]
    public async Task ASiloShowsItsHealthLogMetricsAndDashboard()
    {
        int health = Sandbox.FreePort(), dashboard = Sandbox.FreePort();
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();

        // The file gives way to the environment, and both to the command line.
        await File.WriteAllTextAsync(
            _box.PathOf("appsettings.json"), $$"""{ "Gfl": { "Health": {{health}}, "Dashboard": {{Sandbox.FreePort()}} } }""", Token);
        _box.Variables["GFL_DASHBOARD"] = Sandbox.Text(dashboard);
        _box.Variables["GFL_GATEWAY"] = Sandbox.Text(Sandbox.FreePort());
        _box.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://{collector.LocalEndpoint}";
        _box.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        _box.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = "300";
        _box.Variables["no_proxy"] = "127.0.0.1";
        var silo = await Silo().Says("ready");

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await Until("it is ready", async () => await Status($"{health}/health/ready") == HttpStatusCode.OK);
        Assert.Equal(HttpStatusCode.OK, await Status($"{health}/health/live"));
        Assert.Contains("<html", await http.GetStringAsync($"http://127.0.0.1:{dashboard}/", Token), StringComparison.OrdinalIgnoreCase);
        Assert.Equal(HttpStatusCode.OK, await Status($"{dashboard}/ClusterStats"));
        Assert.Equal(HttpStatusCode.NotFound, await Status($"{health}/ClusterStats"));

        await using var client = new GflClient(new GflClientOptions { Cluster = Cluster });
        var job = await client.SubmitAsync(Problems.Long, Problems.Endless, null, Token);
        string[] metrics = ["gfl.iterations", "gfl.gap", "gfl.exchange.sent", "gfl.exchange.wait", "gfl.memory.reserved"];
        await Until("the metrics are exported", async () => await NextExport(collector) is var body && metrics.All(body.Contains));
        collector.Stop();

        silo.Signal("TERM");
        var entries = (await silo.Ends(0)).Error.Split('\n').Select(line => JsonElement.Parse(line).GetProperty("State"));
        Assert.Contains(
            entries,
            entry => entry.TryGetProperty("Job", out var id) && id.GetString() == job.Id && entry.TryGetProperty("Iteration", out _));

        async Task<HttpStatusCode> Status(string address)
        {
            using var response = await http.GetAsync($"http://127.0.0.1:{address}", Token);
            return response.StatusCode;
        }
    }

    /// <summary>Plays an OpenTelemetry collector for one request, and returns its body as text.</summary>
    private static async Task<string> NextExport(TcpListener collector)
    {
        using var connection = await collector.AcceptTcpClientAsync(Token);
        using var reader = new StreamReader(connection.GetStream(), Encoding.Latin1);
        char[] body = [];
        while (await reader.ReadLineAsync(Token) is { Length: > 0 } line)
        {
            body = line.Split(": ") is ["Content-Length", var length]
                ? new char[int.Parse(length, System.Globalization.CultureInfo.InvariantCulture)]
                : body;
        }
        await reader.ReadBlockAsync(body, Token);
        await connection.GetStream().WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"u8.ToArray(), Token);
        return new string(body);
    }

    private Child Silo() => _box.Gfl($"silo --data data --port {_port} --gateway {_gateway}");
}
