namespace DistributedGfl.Coordination;

/// <summary>What blocks learn between checks of the gap.</summary>
/// <param name="Hurry">The solve is to stop: make a claim now, in the quickest way.</param>
/// <param name="Checkpoint">The number of a checkpoint to store now, or 0.</param>
internal readonly record struct Pace(bool Hurry, int Checkpoint);
