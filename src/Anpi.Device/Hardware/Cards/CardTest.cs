using Anpi.Audio;

namespace Anpi.Device;

/// <summary>What a test of the cards found.</summary>
/// <param name="Radio">The card that may be recorded; null for none.</param>
/// <param name="IsProven">The box was heard in the room, and the radio's card did not hear it.</param>
/// <param name="Problem">Why the card that was taken for the radio's must not be recorded.</param>
internal sealed record CardFindings(
    KnownCards Known,
    SoundCard? Radio,
    bool IsProven = false,
    (Fault Fault, string Detail)? Problem = null
);

/// <summary>Finds out which inputs hear the room, by listening for the box itself or else by asking.</summary>
internal sealed class CardTest(CardDriver driver, CardQuestion question, Action<string> log)
{
    // The service's threads take up to two seconds to let go of the cards, and udev a moment to grant a new one.
    private const int Tries = 10;
    private const int RetryMs = 500;

    // A whistle can be lost to a hiccup of the card or to noise, and memory alone would not notice a swap.
    private const int WhistlesBeforeMemory = 3;

    private const string Unknown =
        "it is not known which card is the radio's; switch the speaker on, or set [radio] device";

    public CardFindings Run(CardRoles roles, KnownCards known, CancellationToken stop)
    {
        Echo? echo = TryToHear(roles, stop);
        if (echo is not null)
        {
            return Conclude(echo, roles, known);
        }

        return roles.IsRadioSure
            ? new CardFindings(known, roles.Radio)
            : new CardFindings(known, Radio: null, Problem: (Fault.NoRadio, Unknown));
    }

    private static CardFindings Conclude(Echo echo, CardRoles roles, KnownCards known)
    {
        SoundCard? microphone = roles.FindsMicrophone ? echo.InRoom.FirstOrDefault() : roles.Microphone;
        SoundCard[] candidates = roles.FindsRadio ? roles.Inputs : [roles.Radio!];
        SoundCard? radio = Array.Find(candidates, card => card != microphone && !echo.InRoom.Contains(card));
        KnownCards learnt = known.Learn(radio, microphone, echo.Speaker.Card);
        if (radio is not null)
        {
            return new CardFindings(learnt, radio, IsProven: true);
        }

        bool onlyMicrophoneIsPlugged = roles.FindsRadio && roles.Inputs is [SoundCard only] && only == microphone;
        if (onlyMicrophoneIsPlugged)
        {
            return new CardFindings(learnt, Radio: null);
        }

        // What was known is no longer to be trusted, should the speaker be off at the next test.
        string detail = $"the radio's card, {roles.Radio}, hears the room";
        return new CardFindings(learnt with { Radio = null }, Radio: null, Problem: (Fault.SwappedCards, detail));
    }

    private Echo? TryToHear(CardRoles roles, CancellationToken stop)
    {
        string failure = "";
        for (int tried = 0; tried < Tries; tried++)
        {
            try
            {
                return Hear(roles, stop);
            }
            catch (IOException error)
            {
                failure = error.Message;
                stop.WaitHandle.WaitOne(RetryMs);
                stop.ThrowIfCancellationRequested();
            }
        }

        log($"cards: they cannot be tested: {failure}");
        return null;
    }

    private Echo? Whistle(CardRoles roles, CancellationToken stop)
    {
        bool mayBeSwapped = roles.IsRadioSure && roles.Inputs.Length > 1;
        int whistles = mayBeSwapped ? WhistlesBeforeMemory : 1;
        for (int tried = 0; tried < whistles && roles.Outputs.Length > 0; tried++)
        {
            stop.ThrowIfCancellationRequested();
            if (EchoTest.Run(driver, roles.Outputs, roles.Inputs) is { } echo)
            {
                return echo;
            }
        }

        return null;
    }

    private Echo? Hear(CardRoles roles, CancellationToken stop)
    {
        Echo? echo = Whistle(roles, stop);
        if (echo is not null || roles.IsRadioSure)
        {
            return echo;
        }

        // A card can cancel only its own echo. So if this one is audible, no other card's input is in the room.
        ChosenCard? audible = question.Ask(roles.Outputs, stop);
        if (audible is null)
        {
            return null;
        }

        SoundCard[] inRoom = [.. roles.Inputs.Where(card => card == audible.Card)];
        bool leavesOneInput = roles.Inputs.Length - inRoom.Length <= 1;
        return leavesOneInput ? new Echo(audible, inRoom) : null;
    }
}
