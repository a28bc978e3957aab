namespace DistributedGfl;

/// <summary>What the best step of a path is best by. <see cref="PathStep"/> has the formulas.</summary>
public enum Criterion
{
    /// <summary>
    /// <see cref="Aic"/> for the squared loss on continuous data, where it estimates the fit's error without bias. Otherwise
    /// <see cref="CrossValidation"/>, or <see cref="Bic"/> if there are no folds.
    /// </summary>
    Auto,

    /// <summary>Akaike's information criterion, which aims at the least error.</summary>
    Aic,

    /// <summary>The Bayesian information criterion, which prefers fewer regions.</summary>
    Bic,

    /// <summary>The extended BIC, which prefers fewer still.</summary>
    ExtendedBic,

    /// <summary>Generalised cross-validation, among the fits that use at most half the degrees of freedom.</summary>
    Gcv,

    /// <summary>The loss of rows that were held out of the fit.</summary>
    CrossValidation,
}
