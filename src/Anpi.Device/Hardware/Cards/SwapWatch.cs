namespace Anpi.Device;

/// <summary>
/// Suspects that the two inputs' jacks have been swapped, which USB does not show. A radio gives far more than a
/// microphone, so one input falls as the other rises. It is only a reason to test the cards. Any thread may call it.
/// </summary>
internal sealed class SwapWatch
{
    public const int ChangeSeconds = 8;

    private const int MemorySeconds = 120;
    private const double ChangeDb = 10;

    private readonly Lock _lock = new();
    private readonly List<double> _radioDb = [];
    private readonly List<double> _microphoneDb = [];
    private volatile bool _suspectsSwap;

    /// <summary>The suspicion stays until it is forgotten, since the test may have to wait for the dialogue.</summary>
    public bool SuspectsSwap => _suspectsSwap;

    /// <summary>Takes the level of an input's last second.</summary>
    public void Add(Role role, double levelDb)
    {
        lock (_lock)
        {
            List<double> levelsDb = role == Role.Radio ? _radioDb : _microphoneDb;
            levelsDb.Add(levelDb);
            if (levelsDb.Count > MemorySeconds)
            {
                levelsDb.RemoveAt(0);
            }

            _suspectsSwap |= HaveLevelsCrossed();
        }
    }

    public void Forget()
    {
        lock (_lock)
        {
            _radioDb.Clear();
            _microphoneDb.Clear();
            _suspectsSwap = false;
        }
    }

    private static double UsualDb(List<double> levelsDb) => Median(levelsDb[..^ChangeSeconds]);

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    private bool HaveLevelsCrossed()
    {
        if (Math.Min(_radioDb.Count, _microphoneDb.Count) < 2 * ChangeSeconds)
        {
            return false;
        }

        bool radioFell = _radioDb[^ChangeSeconds..].Max() < UsualDb(_radioDb) - ChangeDb;
        bool microphoneRose = Median(_microphoneDb[^ChangeSeconds..]) > UsualDb(_microphoneDb) + ChangeDb;
        return radioFell && microphoneRose;
    }
}
