namespace Anpi.Files;

/// <summary>Something a user brought cannot be used. The message names it and the cause; the exit status is 2.</summary>
public sealed class BadInputException(string message, Exception? inner = null) : Exception(message, inner);
