using RazorSlices;

namespace Anpi.Web.Templates;

public sealed record LayoutView(string Title, RazorSlice Body);
