namespace Anpi.Tests;

/// <summary>A test that mounts a small volume of its own.</summary>
internal sealed class MountFactAttribute : FactAttribute
{
    public MountFactAttribute() =>
        Skip = Tool.Run("unshare", ["-rm", "true"]).Status == 0 ? null : "this machine allows no mount namespace";
}
