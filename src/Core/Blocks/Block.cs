using DistributedGfl.Graphs;
using DistributedGfl.Losses;

namespace DistributedGfl.Blocks;

/// <summary>A set of vertices with their data and edges, in its own numbering: all that one partition of a solve holds.</summary>
/// <param name="Index">Which block of the solve this is.</param>
/// <param name="VertexCount">The vertices that it owns; there may be none.</param>
/// <param name="GlobalIds">The problem's number for each of them, or null if that is their own.</param>
/// <param name="Edges">The edges between them, ordered by source.</param>
/// <param name="Border">The edges to other blocks.</param>
/// <param name="Matching">The rising numbers of the edges that the matching method solves exactly.</param>
/// <param name="Rows">The observations.</param>
internal sealed record Block(int Index, int VertexCount, int[]? GlobalIds, EdgeList Edges, Border Border, int[] Matching, Rows Rows)
{
    /// <summary>Edges are numbered with those of the border last. A border edge points into this block.</summary>
    public int EdgeCount => Edges.Count + Border.Count;

    /// <summary>
    /// Where duals are wanted and the block is not the problem as given: each edge's place in <see cref="Graph.Edges"/>, or the
    /// complement of that if it points the other way.
    /// </summary>
    public int[]? EdgeIds { get; init; }

    /// <summary>That of its edges and border, if it is kept from one solve to the next.</summary>
    public Incidence? Incidence { get; init; }

    public BlockStart? Start { get; init; }

    public double EdgeWeight(int e) => (e < Edges.Count ? Edges.Weights?[e] : Border.Weights?[e - Edges.Count]) ?? 1;
}
