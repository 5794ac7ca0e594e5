using Anpi.Phonetics;
using Anpi.Recognition;

namespace Anpi.Search;

/// <summary>
/// Two passes of recognition (Yamamoto et al., "Dynamic Language Model Adaptation using Keyword Category
/// Classification"). The CRF's posteriors for the first pass's words mix the categories' language models in the second.
/// For one thread.
/// </summary>
public sealed class RequestParser(RequestModel model, PaperMethods? methods = null)
{
    // As in the paper's run with known categories, the general model always keeps a tenth.
    private const float GeneralShare = 0.1f;

    private readonly PaperMethods _methods = methods ?? PaperMethods.All;
    private readonly WordDecoder _decoder = new();

    private static NGram[] CategoryModels => WordModel.Default.Models[1..];

    public ParsedRequest Parse(PhoneSlot[] slots, Contour contour, Adaptation? adaptation)
    {
        Prosody? prosody = _methods.Prosody ? new Prosody(contour, model.Connection, slots) : null;
        Word[] first = FirstPass(slots, adaptation);
        Labelling firstLabels = Label(first, prosody);
        if (!_methods.SecondPass || first.Length == 0)
        {
            return new ParsedRequest(slots, prosody, first, first, firstLabels);
        }

        Word[] second = SecondPass(slots, slot => firstLabels.Posteriors[WordAt(first, slot)], adaptation);
        return new ParsedRequest(slots, prosody, first, second, Label(second, prosody));
    }

    /// <param name="categories">Their probabilities at a slot.</param>
    internal Word[] SecondPass(PhoneSlot[] slots, Func<int, double[]> categories, Adaptation? adaptation)
    {
        float[][] mixtures = [.. Enumerable.Range(0, slots.Length).Select(slot => Mixture(categories(slot)))];
        return _decoder.Decode(slots, new Language(WordModel.Default, CategoryModels, adaptation, mixtures));
    }

    /// <summary>The last word with any sound that has begun by this slot, or else the first word.</summary>
    private static int WordAt(Word[] words, int slot)
    {
        int last = Array.FindLastIndex(words, word => word.FirstSlot <= slot && word.EndSlot > word.FirstSlot);
        return Math.Max(0, last);
    }

    /// <summary>The weight of each category's language model.</summary>
    private static float[] Mixture(double[] probabilities)
    {
        float[] weights = Array.ConvertAll(probabilities, probability => (1 - GeneralShare) * (float)probability);
        weights[(int)Category.Other] += GeneralShare;
        return weights;
    }

    private Word[] FirstPass(PhoneSlot[] slots, Adaptation? adaptation) =>
        _decoder.Decode(slots, new Language(WordModel.Default, CategoryModels, adaptation));

    private Labelling Label(Word[] words, Prosody? prosody) => model.Categories.Label(WordFeatures.Of(words, prosody));
}
