using DistributedGfl.Graphs;

namespace DistributedGfl.Blocks;

/// <summary>A set of vertices with their data and edges, in its own numbering: all that one partition of a solve holds.</summary>
/// <param name="Index">Which block of the solve this is.</param>
/// <param name="VertexCount">The vertices that it owns; there may be none.</param>
/// <param name="GlobalIds">The problem's number for each of them, or null if that is their own.</param>
/// <param name="Edges">The edges between them, ordered by source.</param>
/// <param name="Border">The edges to other blocks.</param>
/// <param name="Matching">The rising numbers of the edges that the matching method solves exactly.</param>
/// <param name="Values">The observations, vertex by vertex.</param>
/// <param name="Weights">The weight of each vertex, or null for weights of 1.</param>
internal sealed record Block(
    int Index, int VertexCount, int[]? GlobalIds, EdgeList Edges, Border Border, int[] Matching, double[] Values, double[]? Weights)
{
    /// <summary>Edges are numbered with those of the border last. A border edge points into this block.</summary>
    public int EdgeCount => Edges.Count + Border.Count;

    public double EdgeWeight(int e) => (e < Edges.Count ? Edges.Weights?[e] : Border.Weights?[e - Edges.Count]) ?? 1;
}
