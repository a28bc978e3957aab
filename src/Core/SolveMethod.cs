namespace DistributedGfl;

/// <summary>An algorithm for the graph-fused lasso. All reach the same optimum and prove it in the same way.</summary>
public enum SolveMethod
{
    /// <summary>The fastest way that the solver knows for the problem.</summary>
    Auto,

    /// <summary>The ADMM of Yu, Yang and Zhang, which solves the edges of a matching exactly in each step.</summary>
    Matching,

    /// <summary>The ADMM of Hallac, Leskovec and Boyd.</summary>
    NetworkLasso,

    /// <summary>The linearized ADMM of Dijkstra, Hanke, Koenen and Foraita, with one step for all vertices.</summary>
    Linearized,

    /// <summary>The ADMM of Tansey and Scott, which solves trails exactly. It takes scalar values, and runs in one process.</summary>
    Trails,

    /// <summary>
    /// The coordinate descent of Baumgärtner, Herzog, Schmidt and Weiß. It takes scalar values, and runs in one process.
    /// </summary>
    Checkerboard,
}
