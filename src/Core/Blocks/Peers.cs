using System.Runtime.InteropServices;
using DistributedGfl.Coordination;
using DistributedGfl.Storage;

namespace DistributedGfl.Blocks;

/// <summary>The steps that all blocks of a solve take together. Every block must call them in the same order.</summary>
internal sealed class Peers(IBlockLink link, Border border)
{
    public IBlockLink Link => link;

    /// <summary>Sends each neighbour the items of the edges that lead to it, <paramref name="width"/> for each edge.</summary>
    public void Send<T>(ReadOnlySpan<T> items, int width)
        where T : unmanaged
    {
        for (int i = 0; i < border.Neighbours.Length; i++)
            link.Send(border.Neighbours[i], MemoryMarshal.AsBytes(items[(border.First[i] * width)..(border.First[i + 1] * width)]));
    }

    /// <summary>Waits for what the neighbours gave to <see cref="Send"/>.</summary>
    public void Receive<T>(Span<T> items, int width)
        where T : unmanaged
    {
        for (int i = 0; i < border.Neighbours.Length; i++)
        {
            var expected = MemoryMarshal.AsBytes(items[(border.First[i] * width)..(border.First[i + 1] * width)]);
            var message = link.Receive(border.Neighbours[i]);
            BinaryStreams.Require(message.Length == expected.Length, "two blocks disagree on the edges between them");
            message.CopyTo(expected);
        }
    }

    /// <summary>For each border edge, the items that the block at its far end has for that end.</summary>
    public T[] Halo<T>(ReadOnlySpan<T> perVertex, int width)
        where T : unmanaged
    {
        var halo = new T[border.Count * width];
        for (int c = 0; c < border.Count; c++)
            perVertex.Slice(border.Vertices[c] * width, width).CopyTo(halo.AsSpan(c * width));
        Send<T>(halo, width);
        Receive<T>(halo, width);
        return halo;
    }

    /// <summary>The sums and the maxima, over all blocks, of two lists of numbers.</summary>
    public (double[] Sums, double[] Maxima) Combine(double[] terms, double[] candidates)
    {
        using var answer = Ask(Question.Combine, report =>
        {
            report.PutArray<double>(terms);
            report.PutArray<double>(candidates);
        });
        return (answer.TakeArray<double>(), answer.TakeArray<double>());
    }

    /// <summary>
    /// The same for lists that were made part by part. <paramref name="neutral"/> is what an empty part gives, and is overwritten.
    /// </summary>
    public (double[] Sums, double[] Maxima) Combine((double[] Sums, double[] Maxima)[] parts, (double[] Sums, double[] Maxima) neutral)
    {
        foreach (var (sums, maxima) in parts)
            Coordinator.Accumulate(neutral.Sums, neutral.Maxima, sums, maxima);
        return Combine(neutral.Sums, neutral.Maxima);
    }

    public TAnswer Ask<TReport, TAnswer>(Question question, TReport report)
        where TReport : unmanaged
        where TAnswer : unmanaged
    {
        using var answer = Ask(question, stream => stream.Put(report));
        return answer.Take<TAnswer>();
    }

    public Stream Ask(Question question, Action<Stream> write) => new MemoryStream(link.Consult(Messages.Of(report =>
    {
        report.Put(question);
        write(report);
    })));
}
