using Anpi.Archive;

namespace Anpi.Tests;

public sealed class PatrolTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_value_that_its_column_never_has_is_damage()
    {
        _scratch.Import("news", "ひらのさん");
        _scratch.Database.Execute("UPDATE messages SET heading_start_ms = 1, heading_end_ms = NULL");

        Assert.Throws<DamagedDatabaseException>(() => new Patrol().Step(_scratch.Database));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(Patrol.StepMessages + 10)]
    public void A_step_reads_only_its_share_and_damage_anywhere_is_met_within_a_round(long damagedId)
    {
        _scratch.Import("news", Enumerable.Repeat("ひらのさん", Patrol.StepMessages + 10));
        var patrol = new Patrol();
        _scratch.Database.Execute("UPDATE messages SET phones = x'ff' WHERE id = $1 AND id > 1", damagedId);
        patrol.Step(_scratch.Database);
        _scratch.Database.Execute("UPDATE messages SET phones = x'ff' WHERE id = $1", damagedId);

        Assert.Throws<DamagedDatabaseException>(() =>
        {
            patrol.Step(_scratch.Database);
            patrol.Step(_scratch.Database);
        });
    }
}
