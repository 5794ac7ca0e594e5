using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Anpi.Web;

/// <summary>Markup, made only from an interpolated string. Whatever is put into it is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + 16 * formattedCount);

    public static Html Of(Html markup) => markup;

    public static Html When(bool shown, Html markup) => shown ? markup : new Html(0, 0);

    public static IResult Page(string title, Html body, int status = StatusCodes.Status200OK) =>
        Results.Content(
            Of(
                $"""
                <!DOCTYPE html>
                <html lang="ja"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <title>{title}</title><link rel="stylesheet" href="/page.css"><link rel="icon" href="data:,"></head>
                <body><header><h1><a href="/">安否の放送を探す</a></h1></header><main>{body}</main>
                <footer><p>この箱は、ラジオの放送を録音しています。無事かどうかは、判断しません。</p><p><a href="/staff">係の人のページ</a></p></footer></body></html>
                """
            )
                ._text.ToString(),
            "text/html; charset=utf-8",
            statusCode: status
        );

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        foreach (Html markup in value as IEnumerable<Html> ?? (value is Html one ? [one] : []))
        {
            _text.Append(markup._text);
        }

        _text.Append(
            value is Html or IEnumerable<Html>
                ? ""
                : WebUtility.HtmlEncode(
                    value is IFormattable number ? number.ToString(format, null) : value?.ToString()
                )
        );
    }
}
