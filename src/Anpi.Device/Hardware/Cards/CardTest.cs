using Anpi.Audio;

namespace Anpi.Device;

/// <summary>What a test of the cards found.</summary>
/// <param name="Radios">The cards that may be recorded.</param>
/// <param name="IsProven">The box was heard in the room, and those cards did not hear it.</param>
/// <param name="Problem">Why another card that was taken for a radio's must not be recorded.</param>
internal sealed record CardFindings(KnownCards Known, SoundCard[] Radios, bool IsProven = false, Fault? Problem = null)
{
    private const string Unknown =
        "it is not known which card is the radio's; switch the speaker on, or set [radio] device";

    public string Explain(SoundCard withheld) =>
        Problem == Fault.SwappedCards ? $"the radio's card, {withheld}, hears the room" : Unknown;
}

/// <summary>Finds out which inputs hear the room, by listening for the box itself or else by asking.</summary>
internal sealed class CardTest(CardDriver driver, CardQuestion question, Action<string> log)
{
    // The service's threads take up to two seconds to let go of the cards, and udev a moment to grant a new one.
    private const int Tries = 10;
    private const int RetryMs = 500;

    // A whistle can be lost to a hiccup of the card or to noise, and memory alone would not notice a swap.
    private const int WhistlesBeforeMemory = 3;

    /// <param name="spared">Radios' cards that go on being recorded meanwhile, and are not listened to.</param>
    public CardFindings Run(CardRoles roles, KnownCards known, SoundCard[] spared, CancellationToken stop)
    {
        Echo? echo = TryToHear(roles, [.. roles.Inputs.Except(spared)], stop);
        if (echo is not null)
        {
            return Conclude(echo, roles, known);
        }

        bool isGuess = roles.AutoRadio is not null && !roles.IsRadioSure;
        return new CardFindings(known, roles.SureRadios, Problem: isGuess ? Fault.NoRadio : null);
    }

    private static CardFindings Conclude(Echo echo, CardRoles roles, KnownCards known)
    {
        SoundCard? microphone = roles.FindsMicrophone ? echo.InRoom.FirstOrDefault() : roles.Microphone;
        bool MayBeRecorded(SoundCard card) => card != microphone && !echo.InRoom.Contains(card);

        SoundCard[] named = Array.FindAll(roles.NamedRadios, MayBeRecorded);
        SoundCard? found = roles.FindsRadio ? Array.Find(roles.OtherInputs, MayBeRecorded) : null;
        SoundCard[] radios = found is null ? named : [found, .. named];
        SoundCard? remembered = roles.FindsRadio ? found : named.FirstOrDefault();
        KnownCards learnt = known.Learn(remembered, microphone, echo.Speaker.Card);

        bool hasCardToFind = roles.FindsRadio && Array.Exists(roles.OtherInputs, card => card != microphone);
        bool isSwapped = named.Length < roles.NamedRadios.Length || (hasCardToFind && found is null);
        if (!isSwapped)
        {
            return new CardFindings(learnt, radios, IsProven: true);
        }

        // What was known is no longer to be trusted, should the speaker be off at the next test.
        KnownCards trusted = learnt with { Radio = CardPlace.Of(remembered) };
        return new CardFindings(trusted, radios, IsProven: true, Fault.SwappedCards);
    }

    private Echo? TryToHear(CardRoles roles, SoundCard[] inputs, CancellationToken stop)
    {
        string failure = "";
        for (int tried = 0; tried < Tries; tried++)
        {
            try
            {
                return Hear(roles, inputs, stop);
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

    private Echo? Whistle(CardRoles roles, SoundCard[] inputs, CancellationToken stop)
    {
        bool mayBeSwapped = roles.IsRadioSure && roles.Inputs.Length > 1;
        int whistles = mayBeSwapped ? WhistlesBeforeMemory : 1;
        for (int tried = 0; tried < whistles && roles.Outputs.Length > 0; tried++)
        {
            stop.ThrowIfCancellationRequested();
            if (EchoTest.Run(driver, roles.Outputs, inputs) is { } echo)
            {
                return echo;
            }
        }

        return null;
    }

    private Echo? Hear(CardRoles roles, SoundCard[] inputs, CancellationToken stop)
    {
        Echo? echo = Whistle(roles, inputs, stop);
        if (echo is not null || roles.IsRadioSure || roles.AutoRadio is null)
        {
            return echo;
        }

        // A card can cancel only its own echo. So if this one is audible, no other card's input is in the room.
        ChosenCard? audible = question.Ask(roles.Outputs, stop);
        if (audible is null)
        {
            return null;
        }

        SoundCard[] inRoom = [.. inputs.Where(card => card == audible.Card)];
        bool leavesOneInput = roles.OtherInputs.Except(inRoom).Count() <= 1;
        return leavesOneInput ? new Echo(audible, inRoom) : null;
    }
}
