namespace Anpi.Device;

/// <summary>
/// Compares the sound that a command sends with the time that it takes. Raw samples do not say their rate, and at
/// the wrong one no name is recognised. One burst, such as a network stream's buffer, is no fault.
/// </summary>
internal sealed class PaceCheck
{
    private const int WindowMs = 8000;
    private const int WrongWindowsForFault = 3;

    // The closest of the usual rates, 44.1 and 48 kHz, are 8% apart.
    private const double Tolerance = 0.05;

    private long? _windowBeganMs;
    private double _soundSeconds;
    private bool _wasHeldUp;
    private int _direction;
    private int _windowsInDirection;

    public string? Problem { get; private set; }

    /// <summary>The time until the next block says nothing of the rate.</summary>
    public void Interrupt() => _windowBeganMs = null;

    /// <summary>The reader has had to wait, so it is not the command's fault if little comes.</summary>
    public void HoldUp() => _wasHeldUp = true;

    public void Add(double seconds, int rate, long nowMs)
    {
        if (_windowBeganMs is not long beganMs)
        {
            BeginWindow(nowMs);
            return;
        }

        _soundSeconds += seconds;
        if (nowMs - beganMs >= WindowMs)
        {
            Judge(pace: 1000 * _soundSeconds / (nowMs - beganMs), rate);
            BeginWindow(nowMs);
        }
    }

    private void BeginWindow(long nowMs)
    {
        _windowBeganMs = nowMs;
        _soundSeconds = 0;
        _wasHeldUp = false;
    }

    private void Judge(double pace, int rate)
    {
        if (_wasHeldUp && pace < 1)
        {
            return;
        }

        int direction = Math.Abs(pace - 1) > Tolerance ? Math.Sign(pace - 1) : 0;
        _windowsInDirection = direction == _direction ? _windowsInDirection + 1 : 1;
        _direction = direction;
        if (direction == 0)
        {
            Problem = null;
        }
        else if (_windowsInDirection >= WrongWindowsForFault)
        {
            double sent = 100 * Math.Round(pace * rate / 100);
            Problem = $"the radio command sends about {sent:F0} samples a second, but command_rate is {rate}";
        }
    }
}
