namespace DistributedGfl.Tests;

public sealed class SecurityTests
{
    private const string Password = "s3cret-of-the-test";

    [Fact(Timeout = Hang)]
    public async Task OnlyAClientWithAValidCertificateGetsIn()
    {
        using var cluster = new RedisCluster();
        using Authority own = new(), other = new();
        var box = cluster.Box;
        await cluster.StartRedis("--requirepass", Password);
        box.Variables["GFL_REDIS_PASSWORD"] = Password;
        box.Variables["Logging__LogLevel__Default"] = box.Variables["Logging__LogLevel__Orleans.Runtime.Silo"] = "Information";
        own.Issue(box.PathOf("silo"), [Authority.Server, Authority.Client]);
        int[] gateways = [Sandbox.FreePort(), Sandbox.FreePort()];
        var silos = await Task.WhenAll(
            gateways.Select(gateway => box.Gfl($"silo --tls silo --port {Sandbox.FreePort()} --gateway {gateway}").Says("ready")));

        string valid = own.Issue(box.PathOf("valid"), [Authority.Client]);
        string address = cluster.Address.Replace("//", $"//:{Password}@", StringComparison.Ordinal);
        await using var client = new GflClient(new GflClientOptions { Cluster = address, Tls = valid });
        await Until("a job has used both silos", async () =>
        {
            var job = await client.SubmitAsync(Problems.Step(8, 64), new() { Partitions = 2 }, null, Token);
            Problems.AssertSolvesStep(await job.GetSolutionAsync(Token), 8, 64);
            return (await job.GetStatusAsync(Token)).Silos.Distinct().Count() == 2;
        });

        string?[] refused =
        [
            null,
            other.Issue(box.PathOf("foreign"), [Authority.Client], trusts: own),
            own.Issue(box.PathOf("expired"), [Authority.Client], days: -1),
            own.Issue(box.PathOf("distrustful"), [Authority.Client], trusts: other),
        ];
        await Task.WhenAll(refused.Select(async tls =>
        {
            await using var stranger =
                new GflClient(new GflClientOptions { Cluster = $"127.0.0.1:{gateways[0]}", Tls = tls, Patience = TimeSpan.Zero });
            var error = await Assert.ThrowsAsync<ClusterException>(() => stranger.ListJobsAsync(Token));
            Assert.Equal(ClusterError.Unavailable, error.Error);
            Assert.Contains("TLS", error.Message, StringComparison.Ordinal);
        }));

        string mistaken = cluster.Address.Replace("//", $"//:not-{Password}@", StringComparison.Ordinal);
        var wrong = await box.Gfl($"jobs --cluster {mistaken} --patience 0").Ends(4);
        Assert.Contains("refuses the password", wrong.Error, StringComparison.Ordinal);
        Assert.Contains("RedisStorageOptions", silos[0].Error, StringComparison.Ordinal);
        Assert.All([wrong, .. silos], child => Assert.DoesNotContain(Password, child.Output + child.Error, StringComparison.Ordinal));
    }

    /// <summary>A site opens nothing until it is told to, so these addresses are only looked at.</summary>
    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.1")]
    public void AnOpenAddressNeedsTlsOrConsent(string address)
    {
        var error = Assert.Throws<ArgumentException>(() => new SiloSite(new GflSiloOptions { Address = address }));
        Assert.Contains("--insecure", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TlsOrConsentAllowsAnOpenAddressAndTheDefaultIsLoopback()
    {
        using var box = new Sandbox();
        using var authority = new Authority();
        string tls = authority.Issue(box.PathOf("silo"), [Authority.Server, Authority.Client]);
        Assert.Equal("127.0.0.1", Listening(new()));
        Assert.Equal("192.0.2.1", Listening(new() { Address = "192.0.2.1", Insecure = true }));
        Assert.Equal("192.0.2.1", Listening(new() { Address = "192.0.2.1", Tls = tls }));
        Assert.Throws<ArgumentException>(() => Listening(new() { Tls = authority.Issue(box.PathOf("client"), [Authority.Client]) }));
        Assert.Throws<ArgumentException>(() => Listening(new() { Tls = box.PathOf("absent") }));

        static string Listening(GflSiloOptions options)
        {
            using var site = new SiloSite(options);
            return site.Listening.ToString();
        }
    }

    [Theory]
    [InlineData("localhost", "localhost:6379", null, null, 0, false)]
    [InlineData("127.0.0.1:7000", "127.0.0.1:7000", null, null, 0, false)]
    [InlineData("redis://:p%40ss@[::1]:7000/3", "[::1]:7000", null, "p@ss", 3, false)]
    [InlineData("rediss://ann:a:b@localhost", "localhost:6379", "ann", "a:b", 0, true)]
    public void ARedisAddressShowsNoPassword(string text, string shown, string? user, string? password, int database, bool tls)
    {
        var address = RedisAddress.Parse(text, null);
        var options = address.Options();
        Assert.Equal(
            (shown, user, password, database, tls),
            (address.ToString(), options.User, options.Password, options.DefaultDatabase!.Value, options.Ssl));
    }

    [Theory]
    [InlineData("redis://:" + Password + "@")]
    [InlineData("http://:" + Password + "@localhost")]
    [InlineData("localhost:6379,password=" + Password)]
    [InlineData(":" + Password + "@localhost:1")]
    public void AMalformedAddressIsNotRepeated(string text) => Assert.DoesNotContain(
        Password,
        Assert.Throws<ArgumentException>(() => new GflClient(new GflClientOptions { Cluster = text })).ToString(),
        StringComparison.Ordinal);
}
