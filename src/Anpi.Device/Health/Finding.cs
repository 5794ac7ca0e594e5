namespace Anpi.Device;

public enum Grade
{
    Ok,
    Note,
    Problem,
}

/// <summary>The outcome of one of the <see cref="Doctor"/>'s checks.</summary>
/// <param name="Remedy">What to do about it; empty when all is well.</param>
public sealed record Finding(string Check, Grade Grade, string Detail, string Remedy = "")
{
    internal static Finding Ok(string check, string detail) => new(check, Grade.Ok, detail);

    internal static Finding Problem(string check, Fault fault, string detail) =>
        new(check, Grade.Problem, detail, Remedies.For(fault));

    /// <summary>Runs a check that opens something. A failure to open or use it is found as a problem.</summary>
    internal static Finding Attempt(string check, Fault fault, string device, Func<Finding> test)
    {
        try
        {
            return test();
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            Fault found = error switch
            {
                _ when Files.WriteRefusal.IsFull(error) => Fault.CardFull,
                _ when Files.WriteRefusal.IsReadOnly(error) => Fault.CardReadOnly,
                _ => fault,
            };
            return Problem(check, found, $"{device}: {error.Message}");
        }
    }
}
