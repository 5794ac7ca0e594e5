namespace Anpi.Device;

/// <summary>One of the config's sections <c>[radio]</c>, <c>[radio2]</c> and <c>[radio3]</c>.</summary>
/// <param name="Number">From 1. The box speaks of a station by it.</param>
public sealed record StationSettings(int Number)
{
    internal const int Most = 3;

    /// <summary>The <c>source</c> of its recordings. It is the section's name unless the config gives one.</summary>
    public string Name { get; init; } = SectionOf(Number);

    public string Device { get; init; } = Settings.Auto;

    public string? Command { get; init; }

    public int CommandRate { get; init; } = 16_000;

    /// <summary>Null when it has the whole input.</summary>
    public Side? Channel { get; init; }

    internal string Section => SectionOf(Number);

    internal bool HasName => Name != Section;

    /// <summary>What households know it by, among several.</summary>
    internal string Title => HasName ? Name : $"ラジオ{Number}";

    /// <summary>What the log and the reports call it, among several.</summary>
    internal string Label => HasName ? $"radio {Number} ({Name})" : $"radio {Number}";

    /// <summary>The same for two stations that share a card or a command.</summary>
    internal string Input => Command is null ? $"device {Device.ToLowerInvariant()}" : $"command {Command}";

    internal bool IsOnAutoCard => Command is null && Device == Settings.Auto;

    internal static string SectionOf(int number) => number == 1 ? "radio" : $"radio{number}";
}
