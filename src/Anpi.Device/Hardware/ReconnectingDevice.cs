namespace Anpi.Device;

/// <summary>
/// The one long-lived owner of a sound device. It opens the device when it is there, tries again for ever when it
/// is not, and keeps its fault up to date. For one thread.
/// </summary>
internal sealed class ReconnectingDevice<T>(Connector<T> connector, Fault fault, TimeProvider time, Faults faults)
    : IDisposable
    where T : class, IDisposable
{
    public const int LookEveryMs = 1000;

    private T? _device;
    private string? _name;
    private long _nextLookMs;

    /// <returns>False when the device is missing, or was lost during <paramref name="use"/>.</returns>
    public bool Use(Action<T> use)
    {
        try
        {
            if (time.UptimeMs() >= _nextLookMs)
            {
                _nextLookMs = time.UptimeMs() + LookEveryMs;
                Look();
            }

            if (_device is null)
            {
                return false;
            }

            use(_device);
            faults.Clear(this);
            return true;
        }
        catch (CardWithheldException withheld)
        {
            Dispose();
            // It is asked for again at the next use, so that nothing is dropped once it is given back.
            _nextLookMs = 0;
            faults.Report(this, withheld.Fault ?? fault, withheld.Fault is null ? null : withheld.Message);
            return false;
        }
        catch (IOException error)
        {
            Dispose();
            faults.Report(this, fault, error.Message);
            return false;
        }
    }

    public void Dispose()
    {
        _device?.Dispose();
        _device = null;
    }

    /// <summary>
    /// A card that appears late can change which card has which job, so an open one is looked for too.
    /// </summary>
    private void Look()
    {
        string name = connector.Find() ?? throw new IOException("no sound card for it is plugged in");
        if (_device is null || name != _name)
        {
            Dispose();
            _device = connector.Open(name);
            _name = name;
        }
    }
}
