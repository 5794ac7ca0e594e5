using System.Text;
using ExcelDataReader;

namespace Anpi.Manuscripts;

/// <summary>Excel's .xls and .xlsb.</summary>
internal static class BinaryWorkbookFormat
{
    public static List<Sheet> Read(byte[] file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(file));
        List<Sheet> sheets = [];
        do
        {
            var sheet = new Sheet(reader.Name) { IsHidden = reader.VisibleState != "visible" };
            for (int number = 1; !sheet.IsHidden && reader.Read(); number++)
            {
                sheet.Add(number, Enumerable.Range(0, reader.FieldCount).Select(at => Cell.Of($"{reader[at]}")));
            }

            sheets.Add(sheet);
        } while (reader.NextResult());
        return sheets;
    }
}
