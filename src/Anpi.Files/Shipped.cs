namespace Anpi.Files;

/// <summary>The files of <c>device/</c>, which the build puts beside the program.</summary>
public static class Shipped
{
    public static string Path(string name) => System.IO.Path.Combine(AppContext.BaseDirectory, "device", name);
}
