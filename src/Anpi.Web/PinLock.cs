using System.Security.Cryptography;
using System.Text;
using Anpi.Files;

namespace Anpi.Web;

/// <summary>The technicians' PIN and their sessions, which are kept only in memory. Any thread may use it.</summary>
/// <param name="pin">With none, nobody gets in.</param>
internal sealed class PinLock(string? pin, TimeProvider time)
{
    public const int TriesEach = 5;

    // A guesser can change addresses, so there is a limit for everyone together too. Six digits then take years.
    public const int TriesInAll = 20;

    public static readonly TimeSpan Window = TimeSpan.FromMinutes(15);
    public static readonly TimeSpan Session = TimeSpan.FromHours(1);

    private readonly Lock _gate = new();
    private readonly List<(string Who, long At)> _failures = [];
    private readonly Dictionary<string, long> _sessionStarts = [];

    public bool Exists => pin is not null;

    /// <returns>A session's token, or null. <c>Tried</c> is false when too many guesses have failed for this one to count.</returns>
    public (string? Token, bool Tried) Open(string who, string given)
    {
        lock (_gate)
        {
            _failures.RemoveAll(failure => time.GetElapsedTime(failure.At) >= Window);
            int ownFailures = _failures.Count(failure => failure.Who == who);
            if (_failures.Count >= TriesInAll || ownFailures >= TriesEach)
            {
                return (null, Tried: false);
            }

            if (!IsRight(given))
            {
                _failures.Add((who, time.GetTimestamp()));
                return (null, Tried: true);
            }

            ForgetEndedSessions();
            string token = RandomNumberGenerator.GetHexString(32);
            _sessionStarts[token] = time.GetTimestamp();
            return (token, Tried: true);
        }
    }

    public bool IsOpen(string? token)
    {
        lock (_gate)
        {
            return _sessionStarts.TryGetValue(token ?? "", out long start) && time.GetElapsedTime(start) < Session;
        }
    }

    public void Close(string? token)
    {
        lock (_gate)
        {
            _sessionStarts.Remove(token ?? "");
        }
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool IsRight(string given)
    {
        if (pin is null)
        {
            return false;
        }

        string plain = PlainText.Of(given).Trim();
        return CryptographicOperations.FixedTimeEquals(Hash(pin), Hash(plain));
    }

    private void ForgetEndedSessions()
    {
        string[] ended = [.. _sessionStarts.Keys.Where(token => !IsOpen(token))];
        foreach (string token in ended)
        {
            _sessionStarts.Remove(token);
        }
    }
}
