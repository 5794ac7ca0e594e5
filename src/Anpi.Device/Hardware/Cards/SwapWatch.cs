namespace Anpi.Device;

/// <summary>
/// Suspects that a radio's jack and the microphone's have been swapped, which USB does not show. A radio gives far more than a
/// microphone, so one input falls as the other rises. It is only a reason to test the cards. Any thread may call it.
/// </summary>
internal sealed class SwapWatch
{
    public const int ChangeSeconds = 8;

    private const int MemorySeconds = 120;
    private const double ChangeDb = 10;

    private readonly Lock _lock = new();
    private readonly Dictionary<int, List<double>> _radiosDb = [];
    private readonly List<double> _microphoneDb = [];
    private volatile bool _suspectsSwap;

    /// <summary>The suspicion stays until it is forgotten, since the test may have to wait for the dialogue.</summary>
    public bool SuspectsSwap => _suspectsSwap;

    /// <summary>Takes the level of the last second on a station's card.</summary>
    public void AddRadio(int station, double levelDb)
    {
        lock (_lock)
        {
            _radiosDb.TryAdd(station, []);
            Add(_radiosDb[station], levelDb);
        }
    }

    public void AddMicrophone(double levelDb)
    {
        lock (_lock)
        {
            Add(_microphoneDb, levelDb);
        }
    }

    public void Forget()
    {
        lock (_lock)
        {
            _radiosDb.Clear();
            _microphoneDb.Clear();
            _suspectsSwap = false;
        }
    }

    private static double UsualDb(List<double> levelsDb) => Median(levelsDb[..^ChangeSeconds]);

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    private void Add(List<double> levelsDb, double levelDb)
    {
        levelsDb.Add(levelDb);
        if (levelsDb.Count > MemorySeconds)
        {
            levelsDb.RemoveAt(0);
        }

        _suspectsSwap |= _radiosDb.Values.Any(HaveLevelsCrossed);
    }

    private bool HaveLevelsCrossed(List<double> radioDb)
    {
        if (Math.Min(radioDb.Count, _microphoneDb.Count) < 2 * ChangeSeconds)
        {
            return false;
        }

        bool radioFell = radioDb[^ChangeSeconds..].Max() < UsualDb(radioDb) - ChangeDb;
        bool microphoneRose = Median(_microphoneDb[^ChangeSeconds..]) > UsualDb(_microphoneDb) + ChangeDb;
        return radioFell && microphoneRose;
    }
}
