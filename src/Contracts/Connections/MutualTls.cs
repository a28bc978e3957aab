using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace DistributedGfl.Contracts;

/// <summary>
/// Both ends of every connection show a certificate from the cluster's own authority. Host names are not compared, because silos
/// are reached by addresses that change.
/// </summary>
internal sealed class MutualTls
{
    private const string ServerUse = "1.3.6.1.5.5.7.3.1", ClientUse = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2Collection _authorities = [];
    private readonly X509Certificate2 _own;

    /// <param name="folder">Holds ca.crt, tls.crt and tls.key as PEM, as a Kubernetes secret does.</param>
    /// <exception cref="ArgumentException">A file is missing or cannot be used.</exception>
    public MutualTls(string folder)
    {
        try
        {
            _authorities.ImportFromPemFile(Path.Combine(folder, "ca.crt"));
            using var pair = X509Certificate2.CreateFromPemFile(Path.Combine(folder, "tls.crt"), Path.Combine(folder, "tls.key"));

            // Windows cannot use a key for TLS that has only been read from PEM.
            _own = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new ArgumentException($"The TLS folder {folder} must hold ca.crt, tls.crt and tls.key as PEM. {error.Message}", error);
        }

        if (_authorities.Count == 0)
            throw new ArgumentException($"{Path.Combine(folder, "ca.crt")} holds no certificate.");
    }

    /// <summary>Whether other silos and clients would accept this certificate from a silo.</summary>
    public bool SuitsSilo => IsTrusted(_own, ServerUse) && IsTrusted(_own, ClientUse);

    public void Apply(TlsOptions options)
    {
        options.LocalCertificate = _own;
        options.SslProtocols = SslProtocols.None;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.OnAuthenticateAsClient = (_, tls) =>
        {
            tls.TargetHost = ClusterIdentity.Name;
            ((SslClientAuthenticationOptions)tls.SslClientAuthenticationOptions).CertificateChainPolicy = Policy(ServerUse);
        };
        options.OnAuthenticateAsServer = (_, tls) =>
            ((SslServerAuthenticationOptions)tls.SslServerAuthenticationOptions).CertificateChainPolicy = Policy(ClientUse);
        options.RemoteCertificateValidation = (certificate, _, errors) =>
            certificate is not null && (errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) == 0;
    }

    private X509ChainPolicy Policy(string use)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
            ApplicationPolicy = { new Oid(use) },
        };
        policy.CustomTrustStore.AddRange(_authorities);
        policy.ExtraStore.AddRange(_authorities);
        return policy;
    }

    private bool IsTrusted(X509Certificate2 certificate, string use)
    {
        using var chain = new X509Chain { ChainPolicy = Policy(use) };
        return chain.Build(certificate);
    }
}
