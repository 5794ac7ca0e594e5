namespace Anpi.Device;

/// <summary>Where the <see cref="Dialogue"/> is.</summary>
internal enum State
{
    Idle,
    Chime,
    Listening,
    Searching,
    AskingAgain,
    Answering,
    OfferingWatch,
    OfferingNickname,
    OfferingClear,
    Saving,
    PlayingNews,
}
