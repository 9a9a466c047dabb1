#include "write/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "utf8.h"

enum { LABEL_WIDTH = 18 };

size_t printable_length(const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < ' ' || bytes[0] == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0)) {
        return 0;
    }
    return utf8_character_length(text, text + strnlen(text, 4));
}

/* Returns the characters in the first `size` bytes, and writes them if there is an `out`. */
static int write_characters(FILE *out, const char *text, size_t size)
{
    int count = 0;
    for (size_t at = 0; at < size; count++) {
        size_t length = printable_length(text + at);
        size_t step = length > 0 ? length : 1;
        if (out != NULL) {
            fwrite(length > 0 ? text + at : "?", 1, step, out);
        }
        at += step;
    }
    return count;
}

void write_printable(FILE *out, const char *text)
{
    write_characters(out, text, strlen(text));
}

static void wrap(FILE *out, int indent, const char *text)
{
    for (int column = indent; *text != '\0'; text += strspn(text, " ")) {
        size_t size = strcspn(text, " ");
        if (column > indent && column + 1 + write_characters(NULL, text, size) > LINE_WIDTH) {
            fprintf(out, "\n%*s", indent, "");
            column = indent;
        } else if (column > indent) {
            fputc(' ', out);
            column++;
        }
        column += write_characters(out, text, size);
        text += size;
    }
    fputc('\n', out);
}

__attribute__((format(printf, 3, 0))) static void
wrap_formatted(FILE *out, int indent, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int size = vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = allocate(size, 1);
    vsnprintf(text, (size_t)size, format, arguments);
    wrap(out, indent, text);
    free(text);
}

void write_wrapped(FILE *out, int indent, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    wrap_formatted(out, indent, format, arguments);
    va_end(arguments);
}

void write_field(FILE *out, const char *label, const char *format, ...)
{
    fputs("  ", out);
    int width = write_characters(out, label, strlen(label));
    int padding = width < LABEL_WIDTH ? LABEL_WIDTH - width : 1;
    fprintf(out, "%*s", padding, "");
    va_list arguments;
    va_start(arguments, format);
    wrap_formatted(out, 2 + width + padding, format, arguments);
    va_end(arguments);
}

struct shown show(const char *format, ...)
{
    struct shown shown;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shown.text, sizeof shown.text, format, arguments);
    va_end(arguments);
    return shown;
}

struct shown show_count(double count)
{
    if (!(count >= 0 && count < 1e15)) {
        return show("%.3g", count);
    }
    struct shown digits = show("%.0f", count);
    struct shown shown = {""};
    size_t n_digits = strlen(digits.text);
    for (size_t i = 0, at = 0; i < n_digits; i++) {
        if (i > 0 && (n_digits - i) % 3 == 0) {
            shown.text[at++] = ',';
        }
        shown.text[at++] = digits.text[i];
    }
    return shown;
}

struct shown show_counted(double count, const char *noun)
{
    return show("%s %s%s", show_count(count).text, noun, count == 1 ? "" : "s");
}

struct shown show_number(double number)
{
    if (!isfinite(number)) {
        return show("not finite");
    }
    if (fabs(number) >= 999.5 && fabs(number) < 1e15) {
        return show("%s%s", number < 0 ? "-" : "", show_count(fabs(number)).text);
    }
    return show("%.3g", number);
}
