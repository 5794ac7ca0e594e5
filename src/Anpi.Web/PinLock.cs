using System.Security.Cryptography;
using System.Text;
using Anpi.Files;

namespace Anpi.Web;

/// <summary>The technicians' PIN and their sessions, which last in memory. Any thread may ask.</summary>
/// <param name="pin">With none, nobody gets in.</param>
internal sealed class PinLock(string? pin, TimeProvider time)
{
    // A guesser can change addresses, so there is a limit for everyone together too: six digits then take years.
    public const int TriesEach = 5,
        TriesInAll = 20;

    public static readonly TimeSpan Window = TimeSpan.FromMinutes(15),
        Session = TimeSpan.FromHours(1);

    private readonly List<(string Who, long At)> _failures = [];
    private readonly Dictionary<string, long> _sessions = [];

    public bool Exists => pin is not null;

    /// <returns>A session's token, or null; and whether the PIN was looked at at all.</returns>
    public (string? Token, bool Tried) Open(string who, string given)
    {
        lock (_failures)
        {
            _failures.RemoveAll(failure => time.GetElapsedTime(failure.At) >= Window);
            if (_failures.Count >= TriesInAll || _failures.Count(failure => failure.Who == who) >= TriesEach)
            {
                return (null, false);
            }

            if (
                pin is null
                || !CryptographicOperations.FixedTimeEquals(
                    SHA256.HashData(Encoding.UTF8.GetBytes(pin)),
                    SHA256.HashData(Encoding.UTF8.GetBytes(PlainText.Of(given).Trim()))
                )
            )
            {
                _failures.Add((who, time.GetTimestamp()));
                return (null, true);
            }

            Array.ForEach([.. _sessions.Keys.Where(old => !IsOpen(old))], Close);
            string token = RandomNumberGenerator.GetHexString(32);
            _sessions[token] = time.GetTimestamp();
            return (token, true);
        }
    }

    public bool IsOpen(string? token)
    {
        lock (_failures)
        {
            return _sessions.TryGetValue(token ?? "", out long since) && time.GetElapsedTime(since) < Session;
        }
    }

    public void Close(string? token)
    {
        lock (_failures)
        {
            _sessions.Remove(token ?? "");
        }
    }
}
