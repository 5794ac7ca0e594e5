using Anpi.Files;

namespace Anpi.Manuscripts;

/// <summary>Which of a table's columns hold the people. The cells decide what a column is, and its label whose it is.</summary>
internal sealed record TableLayout(Column[] Columns, Block[] Blocks)
{
    private const double Most = 0.5;

    public Column[] Addresses =>
        [
            .. Columns.Where(column =>
                column.Label.Text == ""
                    ? column.Share(Vocabulary.IsPlace) > Most
                    : column.Label is { Field: Field.Address, IsReading: false }
            ),
        ];

    /// <summary>Columns of names that are not taken.</summary>
    public Column[] PassedOver =>
        [
            .. Columns
                .Except(Blocks.SelectMany(block => block.Name.Concat(block.Reading)))
                .Where(column => !column.IsKana && column.NameShare >= Most),
        ];

    /// <returns>Null when no labelled column holds names.</returns>
    /// <param name="needsEvidence">Cells must look like names, and not merely have letters in them.</param>
    public static TableLayout? ByLabels(Column[] columns, bool needsEvidence)
    {
        Block[] blocks =
        [
            .. AllBlocks(columns)
                .Where(block => block.Name.Any(column => column.Label.IsPerson))
                .Where(block => needsEvidence ? NameShare(block) > 0 : HasLetters(block)),
        ];
        if (blocks.Length == 0)
        {
            return null;
        }

        Block[] chosen = ByStanding(blocks);
        bool IsBeside(Block block) =>
            chosen.Length > 0 && block is { IsKana: false, Name: [{ Label.Text: "", NameShare: > Most }] };
        return WithReadings(columns, [.. chosen, .. AllBlocks(columns).Where(IsBeside)], blocks);
    }

    /// <returns>Null when no column holds names.</returns>
    public static TableLayout? ByContent(Column[] columns, int rows)
    {
        int fewest = Math.Min(rows, Column.SampleSize) / 3;
        Block[] blocks = KanjiFirst(
            AllBlocks(columns)
                .Where(block => !block.Label.IsBystander && block.Name[0].Sample.Length >= fewest)
                .Where(block => NameShare(block) >= Most)
        );
        if (blocks.Length == 0)
        {
            return null;
        }

        TableLayout layout = WithReadings(columns, blocks, blocks);
        if (blocks.Length == 1 || layout.Repeats())
        {
            return layout;
        }

        Block[] read = [.. layout.Blocks.Where(block => block.Reading.Length > 0)];
        if (read.Length == 0)
        {
            throw new BadInputException(
                "no header says which column holds the names, and several could; head each column of listed people 氏名"
            );
        }

        return layout with
        {
            Blocks = read,
        };
    }

    private static double NameShare(Block block)
    {
        if (block.Name is [var whole])
        {
            return whole.NameShare;
        }

        Row[] sample = block.Name[1].Sample;
        bool HoldsName(Row row) =>
            NameScanner.Scan(block.NameIn(row), false).Exists(name => name.Likeness >= Likeness.Half);
        return sample.Count(HoldsName) / (double)sample.Length;
    }

    private static bool HasLetters(Block block) =>
        block.Name.Any(column => column.Label.IsExplicit && column.Share(text => Token.In(text).Count > 0) > 0);

    /// <summary>Every column as a block, but a column of surnames with that of the given names.</summary>
    private static List<Block> AllBlocks(Column[] columns)
    {
        List<Block> blocks = [];
        List<Column> left = [.. columns];
        foreach (Column surname in columns.Where(column => column.Label.Field == Field.Surname))
        {
            Column? given = left.Where(column => IsGivenNameBeside(surname, column))
                .MinBy(column => (column.Label.Field != Field.GivenName, Math.Abs(column.At - surname.At - 0.5)));
            if (given is not null)
            {
                blocks.Add(new Block([surname, given], []));
                left.RemoveAll(column => column == surname || column == given);
            }
        }

        for (int at = 0; at < left.Count; at++)
        {
            bool isPair = at + 1 < left.Count && AreHalves(left[at], left[at + 1]);
            blocks.Add(new Block(isPair ? [left[at], left[at + 1]] : [left[at]], []));
            at += isPair ? 1 : 0;
        }

        return [.. blocks.OrderBy(block => block.Name[0].At)];
    }

    /// <summary>Beside 名字, a column headed 名前 is the given name.</summary>
    private static bool IsGivenNameBeside(Column surname, Column column) =>
        column.Label.IsReading == surname.Label.IsReading
        && (
            column.Label.Field == Field.GivenName
            || (column.Label is { Field: Field.Name, IsBystander: false } && column.NameShare < Most)
        );

    private static bool AreHalves(Column first, Column second)
    {
        bool isUnderOneLabel = first.Label.Text == "" || second.Label.Text == "" || first.Label == second.Label;
        return isUnderOneLabel
            && (first.IsKana == second.IsKana || second.Label.Text == "")
            && first.NameShare < Most
            && second.NameShare < Most
            && first.Share(text => text.Length <= 8 && Vocabulary.IsSurname(text)) > 0
            && second.Share(text => text.Length <= 8 && Vocabulary.IsGivenName(text)) >= 0.3
            && NameShare(new Block([first, second], [])) >= Most;
    }

    /// <summary>Beside names in kanji, a column of kana is their reading.</summary>
    private static Block[] KanjiFirst(IEnumerable<Block> blocks)
    {
        ILookup<bool, Block> byScript = blocks.ToLookup(block => block.IsKana);
        return [.. byScript[false].Any() ? byScript[false] : byScript[true]];
    }

    private static Block[] ByStanding(Block[] blocks)
    {
        Block[] names = [.. blocks.Where(block => !(block.IsKana && block.Label.IsReading))];
        names = names.Length > 0 ? names : blocks;
        Standing best = names.Max(block => block.Label.Standing);
        Block[] chosen = KanjiFirst(names.Where(block => block.Label.Standing == best && !block.Label.IsBystander));

        // A table may give each name twice, whole and in halves.
        Block[] whole = [.. chosen.Where(block => !block.Label.IsHalf)];
        chosen = whole.Length > 0 ? whole : chosen;
        if (best == Standing.Qualified && chosen.DistinctBy(block => block.Label.Qualifier).Count() > 1)
        {
            string labels = string.Join(", ", chosen.Select(block => block.Label.Text));
            throw new BadInputException(
                $"more than one column could hold the name ({labels}); head the right one 氏名"
            );
        }

        // In a list of the missing, the family are those who ask.
        bool isOfMissing = chosen.Any(block => block.Label.Qualifier.AsSpan().ContainsAny("探捜不"));
        return [.. chosen.Union(names.Where(block => block.Label.Standing == Standing.Companion && !isOfMissing))];
    }

    private static TableLayout WithReadings(Column[] columns, Block[] chosen, Block[] rivals)
    {
        Column[] kana =
        [
            .. columns
                .Where(column => column.IsKana && !column.Label.IsBystander && column.Label.Field != Field.Address)
                .Except(chosen.SelectMany(block => block.Name)),
        ];
        Column[][] options =
        [
            .. kana.Select(column => new[] { column }),
            .. kana.Zip(kana.Skip(1), (first, second) => new[] { first, second }),
            .. kana.Zip(kana.Skip(1), (first, second) => new[] { second, first }),
        ];
        bool IsReadingOf(Block block, Column[] reading)
        {
            double agreement = Agreement(block with { Reading = reading });
            bool isAnothers = rivals.Any(rival =>
                !rival.IsKana && Agreement(rival with { Reading = reading }) > agreement + Most
            );
            return !isAnothers && (agreement >= Most || reading[0].Label is { IsPerson: true, IsReading: true });
        }

        Block Read(Block block) =>
            options
                .Where(reading => IsReadingOf(block, reading))
                .Select(reading => block with { Reading = reading })
                .MaxBy(option => Agreement(option) + Nearness(option))
            ?? block;
        return new TableLayout(columns, [.. chosen.Select(Read)]);
    }

    /// <summary>The mean number of halves that the dictionary reads as the columns do.</summary>
    private static double Agreement(Block block) =>
        block
            .Reading[0]
            .Sample.Average(row =>
                NameScanner.Scan(block.NameIn(row), isVouched: true) is [var name, ..]
                && Furigana.In(block.ReadingIn(row)) is { } kana
                    ? Furigana.Agreement(name, kana)
                    : 0
            );

    /// <summary>Decides where the dictionary cannot: halves go with halves, in order, and the nearest column wins.</summary>
    private static double Nearness(Block block)
    {
        double distance = 0.001 * Math.Abs(block.Reading[0].At - block.Name[0].At - 0.5);
        if (block.Reading is not [var first, var second])
        {
            return -distance;
        }

        bool isLabelled = first.Label.Field == Field.Surname && second.Label.Field == Field.GivenName;
        bool isInOrder = block.Name.Length == 2 && first.At < second.At && !first.Label.IsHalf;
        return (isLabelled || isInOrder ? 0.2 : -0.2) - distance;
    }

    /// <summary>Whether the same kinds of column come round again, as they do for blocks side by side.</summary>
    private bool Repeats()
    {
        int Kind(Column column)
        {
            if (Blocks.Any(block => block.Name.Contains(column)))
            {
                return 0;
            }

            return column.Share(text => text.Length <= 5 && char.IsAsciiDigit(text[0])) > Most ? 1 : 2;
        }

        int[] kinds = [.. Columns.Select(Kind)];
        int period = kinds.Length / Blocks.Length;
        return period > Blocks[0].Name.Length
            && kinds.Length % Blocks.Length == 0
            && kinds.Skip(period).SequenceEqual(kinds.SkipLast(period));
    }
}
