#include "write/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "write/text.h"

void csv_begin(FILE *out, const struct ids *ids)
{
    for (int32_t unit = 0; unit < ids->count; unit++) {
        for (const char *at = ids->names[unit]; *at != '\0'; at++) {
            if ((unsigned char)*at > 0x7f) {
                fputs("\xef\xbb\xbf", out);
                return;
            }
        }
    }
}

static bool is_plain_number(const char *text)
{
    char *end = NULL;
    return text[strspn(text, "-.0123456789")] == '\0' && isfinite(strtod(text, &end)) &&
           *end == '\0';
}

/* Where the list separator is a semicolon, a cell starts after each one, quoted or not. */
void csv_text(FILE *out, const char *text)
{
    const char *quote = strpbrk(text, "\",; ") != NULL ? "\"" : "";
    fputs(quote, out);
    bool starts_cell = !is_plain_number(text);
    while (*text != '\0') {
        if (starts_cell && strchr("=+-@", *text) != NULL) {
            fputc('\'', out);
        }
        starts_cell = *text == ';' || (starts_cell && (*text == ' ' || *text == '"'));
        size_t length = printable_length(text);
        if (length == 0 || *text == '"') {
            fputs(length == 0 ? "?" : "\"\"", out);
            text++;
        } else {
            text += length;
            fwrite(text - length, 1, length, out);
        }
    }
    fputs(quote, out);
}

void csv_next_number(FILE *out, double number, int digits)
{
    fputc(',', out);
    if (isfinite(number)) {
        fprintf(out, "%.*g", digits, number);
    }
}
