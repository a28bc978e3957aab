using System.IO.Hashing;
using System.Runtime.InteropServices;
using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Grains;

/// <summary>
/// Checks what no block can check alone: that two neighbours list the same edges between them. Otherwise one would wait for ever,
/// or the bound would be that of no problem.
/// </summary>
internal static class Borders
{
    /// <summary>Each neighbour, with a hash of the weights of the edges that lead to it.</summary>
    public static byte[] Describe(Block block) => Messages.Of(stream =>
    {
        var border = block.Border;
        for (int i = 0; i < border.Neighbours.Length; i++)
        {
            double[] weights = new double[border.First[i + 1] - border.First[i]];
            for (int c = 0; c < weights.Length; c++)
                weights[c] = block.EdgeWeight(block.Edges.Count + border.First[i] + c);
            stream.Put(border.Neighbours[i]);
            stream.Put(XxHash3.HashToUInt64(MemoryMarshal.AsBytes(weights.AsSpan())));
        }
    });

    /// <exception cref="InvalidDataException">Two blocks disagree.</exception>
    public static void Check(byte[][] descriptions)
    {
        HashSet<(int From, int To, ulong Hash)> sides = [];
        for (int block = 0; block < descriptions.Length; block++)
        {
            for (var stream = new MemoryStream(descriptions[block]); stream.Position < stream.Length;)
                sides.Add((block, stream.Take<int>(), stream.Take<ulong>()));
        }

        foreach (var (from, to, hash) in sides)
            BinaryStreams.Require(sides.Contains((to, from, hash)), $"blocks {from} and {to} disagree on the edges between them");
    }
}
