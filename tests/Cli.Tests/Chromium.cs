using PuppeteerSharp;

namespace DistributedGfl.Cli.Tests;

/// <summary>One headless browser for a class of tests, started on first use, which can resolve no host.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IBrowser? _browser;

    /// <summary>Opens a file. Script errors and requests for anything else are added to <paramref name="faults"/>.</summary>
    public async Task<IPage> Open(string path, ICollection<string> faults)
    {
        string? program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder =>
            Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "chromium is not on the PATH.");
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = program,
            Args = ["--no-sandbox", "--disable-gpu", "--host-resolver-rules=\"MAP * ~NOTFOUND\""],
            DefaultViewport = new ViewPortOptions { Width = 1300, Height = 1000 },
            Timeout = 60_000,
        });
        var page = await _browser.NewPageAsync();
        string address = new Uri(path).AbsoluteUri;
        page.PageError += (_, e) => faults.Add(e.Message);
        page.Request += (_, e) =>
        {
            if (e.Request.Url != address && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal))
                faults.Add(e.Request.Url);
        };
        await page.GoToAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
            await _browser.DisposeAsync();
    }
}
