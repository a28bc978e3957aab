using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace DistributedGfl.Tests;

/// <summary>A test's own folder, loopback ports and processes, none of which outlives it.</summary>
internal sealed class Sandbox : IDisposable
{
    /// <summary>Below the ports that the system gives to outgoing connections, so that one stays free while its silo restarts.</summary>
    private const int FirstPort = 12_000, Ports = 17_000;

    private static int LastPort = Random.Shared.Next(Ports);

    private readonly List<Child> _children = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("gfl-test-").FullName;

    /// <summary>The environment of the processes that are started from now on.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    public static int FreePort()
    {
        for (int tries = 0; ; tries++)
        {
            int port = FirstPort + (Interlocked.Increment(ref LastPort) % Ports);
            using var trial = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                trial.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException) when (tries < 100)
            {
                // Taken: try the next.
            }
        }
    }

    public static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    public string PathOf(params string[] names) => Path.Combine([Folder, .. names]);

    public Child Start(string[] command, Dictionary<string, string>? variables = null)
    {
        var child = new Child(command, Folder, Variables.Concat(variables ?? []));
        _children.Add(child);
        return child;
    }

    /// <summary>Starts the real command line, with arguments between spaces.</summary>
    public Child Gfl(string arguments) => Start(Child.Dotnet("gfl", arguments.Split(' ')));

    /// <summary>
    /// Writes the values of <see cref="Problems.Step"/> with the ids v0, v1 and so on, and returns the options that name the problem.
    /// </summary>
    public string WriteStep(int rows, int columns)
    {
        File.WriteAllLines(
            PathOf("values.csv"),
            ["id,height", .. Enumerable.Range(0, rows * columns).Select(v => $"v{v},{(v % columns < columns / 2 ? 0 : 1)}")]);
        return $"--graph grid:{rows}x{columns} --values values.csv --lambda 1";
    }

    public void Dispose()
    {
        foreach (var child in Enumerable.Reverse(_children))
        {
            TestContext.Current.TestOutputHelper?.WriteLine(child.ToString());
            child.Dispose();
        }

        Directory.Delete(Folder, recursive: true);
    }
}
