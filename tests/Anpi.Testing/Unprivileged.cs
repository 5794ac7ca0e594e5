using System.Runtime.InteropServices;

namespace Anpi.Testing;

/// <summary>Makes files' modes count, whether or not the tests run as root.</summary>
internal static partial class Unprivileged
{
    private const uint CapabilityVersion3 = 0x20080522;

    /// <summary>Capabilities belong to a thread, so the work gets one of its own that has none.</summary>
    public static T Run<T>(Func<T> work)
    {
        T WithoutCapabilities()
        {
            Assert.Equal(0, SetCapabilities([CapabilityVersion3, 0], new uint[6]));
            return work();
        }

        return Task.Factory.StartNew(WithoutCapabilities, TaskCreationOptions.LongRunning).GetAwaiter().GetResult();
    }

    public static (int Status, string Output, string Errors) Anpi(params string[] arguments) =>
        Environment.IsPrivilegedProcess
            ? Tool.Run("setpriv", ["--bounding-set=-all", "--inh-caps=-all", "dotnet", Tool.Product, .. arguments])
            : Tool.Anpi(arguments);

    /// <summary>Changes the modes of a folder and all in it, until the result is disposed of.</summary>
    public static IDisposable Restrict(string folder, string mode)
    {
        Assert.Equal(0, Tool.Run("chmod", ["-R", mode, folder]).Status);
        return new Restriction(folder);
    }

    [LibraryImport("libc", EntryPoint = "capset")]
    private static partial int SetCapabilities([In] uint[] header, [In] uint[] sets);

    private sealed class Restriction(string folder) : IDisposable
    {
        public void Dispose() => Tool.Run("chmod", ["-R", "u+rwX", folder]);
    }
}
