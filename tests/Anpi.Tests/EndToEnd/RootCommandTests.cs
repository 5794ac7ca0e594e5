using System.Diagnostics;

namespace Anpi.Tests;

/// <summary>Only root can give a folder away. For any other user these show that the folder stays that user's.</summary>
public sealed class RootCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _owner;

    public RootCommandTests()
    {
        Directory.CreateDirectory(_scratch.DataPath);
        if (Environment.IsPrivilegedProcess)
        {
            Assert.Equal(0, Tool.Run("chown", ["4321:4322", _scratch.DataPath]).Status);
        }

        _owner = Owners().Single();
    }

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Everything_that_commands_leave_belongs_to_the_folder_s_owner()
    {
        // The scratch folder is closed to that owner, so the input can be read only with the caller's rights.
        string sound = _scratch.Wav("a.wav", Sample.Message(3));
        string[][] commands =
        [
            ["ingest", sound],
            ["rebuild"],
            ["watch", "add", "ひらの"],
        ];
        foreach (string[] command in commands)
        {
            Assert.Equal(0, Tool.Anpi([.. command, "--data", _scratch.DataPath]).Status);
            Assert.Equal([_owner], Owners());
        }
    }

    [Fact]
    public void So_does_what_a_killed_service_leaves()
    {
        string config = _scratch.Text("a.conf", "[radio]\ncommand = head -c 64000 /dev/urandom");
        string[] run = [Tool.Product, "run", "--config", config, "--data", _scratch.DataPath];
        using Process service = Tool.Start("dotnet", run);
        bool Has(string pattern) =>
            Directory.GetFiles(_scratch.DataPath, pattern, SearchOption.AllDirectories).Length > 0;
        try
        {
            Tool.WaitFor(() => Has("*.opus") && Has("anpi.db") && Has("service.json"));
        }
        finally
        {
            service.Kill(entireProcessTree: true);
            service.WaitForExit();
        }

        Assert.Equal([_owner], Owners());
    }

    private string[] Owners()
    {
        string listing = Tool.Run("find", [_scratch.DataPath, "-printf", "%U:%G\\n"]).Output;
        return [.. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries).Distinct()];
    }
}
