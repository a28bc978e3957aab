using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DistributedGfl.Tests;

/// <summary>A certificate authority that lives as long as one test.</summary>
internal sealed class Authority : IDisposable
{
    public const string Server = "1.3.6.1.5.5.7.3.1", Client = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2 _root;

    public Authority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9));
    }

    /// <summary>Fills a TLS folder with a certificate from this authority, and returns its path.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="uses">What the certificate allows.</param>
    /// <param name="days">The days until it expires.</param>
    /// <param name="trusts">The authority in ca.crt, if not this one.</param>
    public string Issue(string folder, string[] uses, int days = 1, Authority? trusts = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=" + Path.GetFileName(folder), key, HashAlgorithmName.SHA256);
        OidCollection allowed = [.. uses.Select(use => new Oid(use))];
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(allowed, critical: false));
        using var certificate = request.Create(
            _root, DateTimeOffset.UtcNow.AddDays(-5), DateTimeOffset.UtcNow.AddDays(days), RandomNumberGenerator.GetBytes(8));
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "ca.crt"), (trusts ?? this)._root.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "tls.crt"), certificate.ExportCertificatePem());
        File.WriteAllText(Path.Combine(folder, "tls.key"), key.ExportPkcs8PrivateKeyPem());
        return folder;
    }

    public void Dispose() => _root.Dispose();
}
