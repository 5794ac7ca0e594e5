using Anpi.Phonetics;

namespace Anpi.Search;

/// <summary>Knows the few words that steer the last answer: 「もう一度」, 「次」, 「前」 and 「続き」.</summary>
internal static class Orders
{
    // A word said by itself is easily taken for a short name, so it is known by its sound. These are the usual mishearings.
    private static readonly (Intent Intent, byte[] Phones)[] Alone =
    [
        .. Spelled(Intent.Earlier, "m a e|n a e|m a y e|m a w e|s o n o m a e"),
        .. Spelled(Intent.Later, "ts u z u k i|ts u z k i|ts z u k i|ch u z u k i|ts u j i k i|s o n o ts u z u k i"),
    ];

    /// <summary>The order that is all that was said, or null.</summary>
    public static Intent? SaidAlone(PhoneSlot[] slots)
    {
        byte[] said = PhoneSlot.BestPhones(slots);
        return Alone
            .Where(order => order.Phones.SequenceEqual(said))
            .Select(order => (Intent?)order.Intent)
            .FirstOrDefault();
    }

    /// <returns><see cref="Intent.NoName"/> when the request's words give no order.</returns>
    public static Intent In(ParsedRequest request)
    {
        string kana = string.Concat(request.Words.Select(word => word.Term.Kana));
        bool Has(string written) => Array.Exists(request.Words, word => word.Term.Written == written);
        if (kana.Contains("モーイチ", StringComparison.Ordinal) || kana.Contains("モーイッ", StringComparison.Ordinal))
        {
            return Intent.Again;
        }

        if (Has("続き"))
        {
            return Intent.Later;
        }

        if (Has("前"))
        {
            return Intent.Earlier;
        }

        return Has("次") ? Intent.Next : Intent.NoName;
    }

    /// <summary>Said with no name, one of these words is easily labelled as one.</summary>
    public static bool IsTakenForName(ParsedRequest request) =>
        request.Words[request.Stretch(Recognition.Category.Person)] is [{ Term.Written: "もう一度" or "前" or "続き" }];

    private static IEnumerable<(Intent, byte[])> Spelled(Intent intent, string spellings) =>
        spellings.Split('|').Select(spelling => (intent, Phones.Parse(spelling)));
}
