using System.Reflection;
using Anpi.Index;

// Runs the named test classes without the test platform, which cannot start under QEMU or with other vector instructions.
int count = 0;
foreach (Type type in args.Select(name => Type.GetType($"Anpi.Tests.{name}", throwOnError: true)!))
{
    foreach (MethodInfo test in type.GetMethods().Where(method => method.IsDefined(typeof(FactAttribute))))
    {
        foreach (
            object[] row in test.GetCustomAttributes<Xunit.Sdk.DataAttribute>()
                .SelectMany(data => data.GetData(test))
                .DefaultIfEmpty([])
        )
        {
            object tests = Activator.CreateInstance(type)!;
            test.Invoke(tests, row);
            (tests as IDisposable)?.Dispose();
            count++;
        }
    }
}

Console.WriteLine(
    $"{count} passed on {System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture} with {ContinuousDp.Width} lanes"
);
