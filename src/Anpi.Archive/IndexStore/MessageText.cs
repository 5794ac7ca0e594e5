using Anpi.Index;
using Anpi.Recognition;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>The phone and word transcripts of a run of messages, as the index takes them.</summary>
internal sealed class MessageText
{
    private const string From = "FROM messages WHERE id BETWEEN $1 AND $2 ORDER BY id";

    private MessageText(long firstId)
    {
        Text = new Transcript(firstId);
        Names = new NameText(firstId);
    }

    public Transcript Text { get; }

    /// <summary>From the phone transcript. Empty unless it was asked for.</summary>
    public NameText Names { get; }

    public long LastId { get; private set; }

    public int Messages { get; private set; }

    public int Documents { get; private set; }

    /// <summary>The first messages of a range, as many as fit the pages. Null when it has none.</summary>
    public static MessageText? Read(Database database, IdRange ids, int maxPages, bool withNames)
    {
        string columns = withNames
            ? "id, phones, word_phones, part, name_marks, posteriors"
            : "id, phones, word_phones";
        MessageText? text = null;
        foreach (SqliteDataReader row in database.Rows($"SELECT {columns} {From}", row => row, ids.First, ids.Last))
        {
            long id = row.GetInt64(0);
            byte[] phones = Archive.Messages.PhonesIn(row, 1);
            byte[] words = row.IsDBNull(2) ? phones : Archive.Messages.PhonesIn(row, 2);
            int mostPages = Transcript.MostPagesFor(phones.Length) + Transcript.MostPagesFor(words.Length);
            if (text?.Text.PageCount + mostPages > maxPages)
            {
                break;
            }

            text ??= new MessageText(id);
            text.Add(id, phones, words);
            if (withNames)
            {
                text.AddNames(id, phones, (Part)row.GetInt32(3), JointsIn(row));
            }
        }

        return text;
    }

    private static int[]? JointsIn(SqliteDataReader row)
    {
        if (row.GetValue(4) is not byte[] marks || row.GetValue(5) is not byte[] posteriors)
        {
            return null;
        }

        return NameMarks.Joints(marks, Posteriorgram.Decode(posteriors, firstFrame: 0));
    }

    private void Add(long id, byte[] phones, byte[] words)
    {
        Text.Add(id, phones);
        Documents++;
        if (!words.AsSpan().SequenceEqual(phones))
        {
            Text.Add(id, words);
            Documents++;
        }

        LastId = id;
        Messages++;
    }

    private void AddNames(long id, byte[] phones, Part part, int[]? joints)
    {
        foreach (Range stretch in NameStretches.Of(phones, part, joints))
        {
            Names.Add(id, phones.AsSpan(stretch));
        }
    }
}
