using System.CommandLine;
using Anpi.Archive;
using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Commands;

/// <summary>The archive that <c>--data</c> names, open for the length of a command.</summary>
internal sealed class OpenArchive : IDisposable
{
    public OpenArchive(ParseResult arguments)
    {
        Data = DataFolder.Open(arguments.GetValue(Options.Data)!);
        Database = new Database(Data.Database);
    }

    public DataFolder Data { get; }

    public Database Database { get; }

    public AcousticModel Model { get; } = new();

    public SearchLimits Limits { get; init; } = new();

    public Searcher Searcher => field ??= new Searcher(Data, Database, new Judge(Calibration.Default), Limits);

    public Messages Messages => new(Database);

    public void Dispose()
    {
        Model.Dispose();
        Database.Dispose();
    }
}
