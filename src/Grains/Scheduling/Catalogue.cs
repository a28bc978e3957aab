namespace DistributedGfl.Grains;

/// <summary>The stored list of jobs. The names of its members are part of the stored format.</summary>
/// <param name="Jobs">Every job that may exist.</param>
/// <param name="Trash">The folders of jobs that are gone, which a partition given up for dead may yet write to.</param>
internal sealed record Catalogue(CatalogueEntry[] Jobs, Discarded[] Trash)
{
    public static Catalogue Empty { get; } = new([], []);

    public Catalogue With(CatalogueEntry entry, DateTimeOffset now) => new(
        [.. Jobs.Where(job => job.Id != entry.Id), entry],
        [
            .. Trash,
            .. Jobs.Where(job => job.Id == entry.Id && job.Folder != entry.Folder).Select(job => new Discarded(job.Id, job.Folder, now)),
        ]);

    /// <summary>Takes in what a job said of itself, unless its entry has been renewed since it was asked.</summary>
    public Catalogue After(CatalogueEntry asked, Standing standing, DateTimeOffset now) =>
        !Jobs.Contains(asked) || (standing.Exists && standing.RestsUntil == asked.RestsUntil) ? this
        : standing.Exists ? With(asked with { RestsUntil = standing.RestsUntil }, now)
        : new([.. Jobs.Where(job => job != asked)], [.. Trash, new Discarded(asked.Id, asked.Folder, now)]);
}

/// <summary>A job in the catalogue.</summary>
/// <param name="Id">The job.</param>
/// <param name="Folder">Where its blobs are.</param>
/// <param name="Submitted">When it was created.</param>
/// <param name="Stamp">Differs each time the job enters itself.</param>
/// <param name="RestsUntil">The expiry of a job that has ended.</param>
internal sealed record CatalogueEntry(string Id, Guid Folder, DateTimeOffset Submitted, Guid Stamp, DateTimeOffset? RestsUntil);

internal sealed record Discarded(string Id, Guid Folder, DateTimeOffset Since);
