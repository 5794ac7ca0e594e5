namespace Anpi.Recognition;

/// <summary>What a stretch of a request is about.</summary>
public enum Category
{
    Other,
    Person,
    Place,
    Time,
}
