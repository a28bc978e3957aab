using System.Security.Cryptography;

namespace DistributedGfl.Contracts;

/// <summary>A job's id is only ever a key: its data is stored under a name that the silos choose.</summary>
internal static class JobIds
{
    public const string Rule = "1 to 64 ASCII letters, digits, '.', '_' and '-', starting with a letter or digit";

    public static bool IsValid(string id) =>
        id.Length is > 0 and <= 64 && char.IsAsciiLetterOrDigit(id[0])
        && id.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_' or '-');

    public static string New() => RandomNumberGenerator.GetHexString(16, lowercase: true);
}
