namespace DistributedGfl.Coordination;

/// <summary>The coordinator's answer to a <see cref="Claim"/>.</summary>
/// <param name="KeepFit">The fit is the best so far.</param>
/// <param name="KeepFlow">The flow gave the best bound so far.</param>
/// <param name="Stop">The solve is over.</param>
/// <param name="Finish">Run the exact finish in place of iterating.</param>
/// <param name="Precise">Iterate in double precision from here on.</param>
/// <param name="NextCheck">The iteration of the next claim.</param>
internal readonly record struct Verdict(bool KeepFit, bool KeepFlow, bool Stop, bool Finish, bool Precise, int NextCheck);
