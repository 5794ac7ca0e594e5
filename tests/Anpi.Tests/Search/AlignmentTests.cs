using Anpi.Phonetics;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Tests;

public class AlignmentTests
{
    [Fact]
    public void The_vector_alignment_scores_as_a_naive_one_does()
    {
        var random = new Random(1);
        var tolerance = new Tolerance(
            1,
            1,
            Confusion: 0.1,
            FeatureWeight: 0.5,
            AcousticWeight: 1,
            Deletion: 0.02,
            Insertion: 0.03,
            Weakness: 1,
            Length: 0.6,
            Rarity: 0.5
        );
        var confusions = new Confusions(tolerance, ErrorModels.Default.Radio.Shares);
        PhoneSlot[] Slots(int count) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(n => new PhoneSlot(
                        n,
                        [
                            new((byte)random.Next(1, 9), 0.3f + 0.4f * random.NextSingle()),
                            new((byte)random.Next(9, 14), 0.3f * random.NextSingle()),
                        ],
                        random.NextSingle()
                    )),
            ];
        static double Skip(PhoneSlot slot, double unseen) => Math.Log(1 - slot.Presence + unseen * slot.Presence);
        static double Sureness(PhoneSlot slot) => Phones.IsVowel(slot.Best) ? 2 * slot.Long - 1 : 0;
        double Same(PhoneSlot a, PhoneSlot b) =>
            Math.Log(
                (1 + tolerance.Length * Math.Min(0, Sureness(a) * Sureness(b)))
                    * a.Guesses.Sum(x =>
                        b.Guesses.Sum(y => x.Probability * y.Probability * confusions.Of(x.Phone)[y.Phone])
                    )
            );
        for (int round = 0; round < 100; round++)
        {
            (PhoneSlot[] name, PhoneSlot[] message) = (Slots(random.Next(3, 14)), Slots(random.Next(8, 30)));
            double[,] best = new double[name.Length + 1, message.Length + 1];
            for (int i = 1; i <= name.Length; i++)
            {
                for (int j = 0; j <= message.Length; j++)
                {
                    best[i, j] = Math.Max(
                        best[i - 1, j] + Skip(name[i - 1], tolerance.Deletion),
                        j == 0
                            ? -1e9
                            : Math.Max(
                                best[i - 1, j - 1] + Same(name[i - 1], message[j - 1]),
                                best[i, j - 1] + Skip(message[j - 1], tolerance.Insertion)
                            )
                    );
                }
            }

            Assert.Equal(
                Enumerable.Range(0, message.Length + 1).Max(j => best[name.Length, j]),
                new PosteriorMatcher(new Reading("", name), confusions, 1).Align(message)!.Score,
                tolerance: 1e-3
            );
        }
    }
}
