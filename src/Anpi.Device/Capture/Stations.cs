using Anpi.Archive;

namespace Anpi.Device;

/// <summary>The stations that the config names, each with its recorder, and the inputs that feed them.</summary>
internal sealed class Stations
{
    // Each skip leaves a seam, where a list is without its heading until the gap has been filled. So they are kept rare.
    private static readonly TimeSpan SkipAheadAfter = TimeSpan.FromMinutes(10);

    public Stations(Settings settings, Storage storage, Edges edges, Faults faults, Action<string> log)
    {
        bool areSeveral = settings.HasSeveralStations;
        Open = new OpenRecordings(storage.Data);
        Faults About(params StationSettings[] stations) => areSeveral ? faults.About(stations) : faults;
        Station Build(StationSettings station, Radio radio)
        {
            Faults own = About(station);
            string? name = areSeveral || station.HasName ? station.Title : null;
            var origin = new Origin(RecordingKind.Radio, station.Name) { Station = name };
            RadioFeed feed = radio.Feed(station.Channel, own);
            var recorder = new Recorder(feed, storage, Open, origin, edges.Clock, edges.Time, own);
            return new Station(station, radio, recorder, own) { SkipsAheadAfter = areSeveral ? SkipAheadAfter : null };
        }

        List<Station> all = [];
        foreach (StationSettings[] sharing in settings.RadioInputs)
        {
            string subject = areSeveral ? $"{string.Join(" and ", sharing.Select(each => each.Label))}: " : "";
            var radio = new Radio(edges.Radio(sharing[0]), edges.Time, About(sharing), line => log(subject + line));
            all.AddRange(sharing.Select(station => Build(station, radio)));
        }

        All = [.. all.OrderBy(station => station.Settings.Number)];
        Radios = [.. All.Select(station => station.Radio).Distinct()];
    }

    public Station[] All { get; }

    public Radio[] Radios { get; }

    public OpenRecordings Open { get; }

    public bool AreSeveral => All.Length > 1;

    public bool IsAnyRecording => Array.Exists(All, station => station.Recorder.IsRecording);

    public bool IsAnyFlowing => Array.Exists(All, station => station.IsFlowing);

    public bool HaveEnded => Array.TrueForAll(Radios, radio => radio.HasEnded) && !IsAnyRecording;

    /// <summary>Each station's <see cref="Recorder.ClosedId"/>.</summary>
    public long[] ClosedIds => Array.ConvertAll(All, station => station.Recorder.ClosedId);

    /// <inheritdoc cref="Recorder.DurableSeconds"/>
    public double DurableSeconds => All.Sum(station => station.Recorder.DurableSeconds);

    /// <summary>For the technician's test: the first station whose level is not right, or else the first.</summary>
    public RadioLevel LevelToTest(CardKeeper? cards)
    {
        RadioLevel LevelOf(Station station)
        {
            // Two stations on one card have one gain, which cannot be right for both.
            bool hasOwnInput = All.Count(other => other.Radio == station.Radio) == 1;
            return new RadioLevel(
                Db: station.Recorder.IsRecording ? station.Recorder.LevelDb : null,
                Gain: hasOwnInput && cards is not null ? cards.GainOf(station.Settings) : RadioGain.Fixed,
                Station: AreSeveral ? station.Settings.Number : null
            );
        }

        RadioLevel[] levels = Array.ConvertAll(All, LevelOf);
        return levels.FirstOrDefault(level => !Commissioning.IsRight(level), levels[0]);
    }
}
