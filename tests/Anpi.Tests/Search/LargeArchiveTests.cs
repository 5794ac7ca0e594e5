using Anpi.Archive;
using Anpi.Index;
using Anpi.Phonetics;
using Anpi.Search;

namespace Anpi.Tests;

/// <summary>The first pass as it works in a large archive, where the text is not scanned.</summary>
public sealed class LargeArchiveTests : IDisposable
{
    private const string Talk = "きょうのてんきははれのちくもりでゆうがたからあめになります";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("ひらのまきこ", "ひなのばちごさん", true)]
    [InlineData("ひらのまきこ", "ひなのばちご", false)]
    [InlineData("ひらのまきこ", "ひなのまきこ", true)]
    [InlineData("ひらのまきこ", "ひらのまきご", true)]
    [InlineData("さとうようこ", "さとーよーこ", true)]
    [InlineData("いのうえあおい", "いのうえあおい", true)]
    public void A_name_before_a_title_may_be_misheard_more_than_other_words(string asked, string heard, bool isKept)
    {
        _scratch.Import("radio", Talk + Talk, Talk + heard + Talk);

        long[] expected = isKept ? [2] : [];
        Assert.Equal(expected, Candidates(asked, exhaustive: false).Where(id => id == 2));
        Assert.Equal(Candidates(asked, exhaustive: true), Candidates(asked, exhaustive: false));
    }

    [Fact]
    public void Every_reading_of_a_repeated_name_is_a_candidate()
    {
        _scratch.Import("radio", Enumerable.Repeat(Talk + "ひなのばちごさん" + Talk, 50));

        Assert.Equal(
            Enumerable.Range(1, 50).Select(id => (long)id),
            Candidates("ひらのまきこ", exhaustive: false).Order()
        );
    }

    [Fact]
    public void The_name_model_marks_the_names_of_a_recognised_message_and_not_its_other_words()
    {
        _scratch.Ingest(Sample.Message(3));
        Message message = Assert.Single(_scratch.Messages);
        byte[] phones = PhoneSlot.BestPhones(message.Slots);

        int[] joints = Recognition.NameMarks.Joints(message.NameMarks!, message.Slots)!;

        int givenName = phones.AsSpan().IndexOf(Phones.Parse("k e N"));
        Assert.Contains(joints, joint => Math.Abs(joint - givenName) <= 1);
        Assert.InRange(NameStretches.Of(phones, Part.Message, joints)[^1].End.Value, givenName + 6, phones.Length - 10);
    }

    private long[] Candidates(string name, bool exhaustive)
    {
        var pass = new FirstPass(_scratch.Data, _scratch.Database, cacheBytes: 0) { ScannedPages = 0 };
        PosteriorMatcher[] matchers = Sample.Judge.Matchers(Question.Typed(name));
        var never = new Deadline(TimeSpan.MaxValue);
        Candidate[] found = _scratch.Database.Read(() => pass.Run(matchers, hours: 100, size: 200, exhaustive, never));
        return [.. found.Select(candidate => candidate.Id)];
    }
}
