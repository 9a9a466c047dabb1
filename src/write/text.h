/* Text for a terminal. What users wrote passes through here, and so cannot drive it. */
#ifndef SRC_WRITE_TEXT_H
#define SRC_WRITE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { LINE_WIDTH = 80 };

/* The bytes in the character at `text`, or 0 if it is a control character or not UTF-8. */
size_t printable_length(const char *text);

/* Writes `text` with a ? for each byte that is not printable. */
void write_printable(FILE *out, const char *text);

/* Likewise, from column `indent`, where the cursor is, to the end of a line. Further lines start in
 * that column too. */
__attribute__((format(printf, 3, 4))) void write_wrapped(FILE *out, int indent, const char *format,
                                                         ...);

/* An indented line with a label, and text wrapped beside it. */
__attribute__((format(printf, 3, 4))) void write_field(FILE *out, const char *label,
                                                       const char *format, ...);

/* A short text by value, so that `show_count(n).text` can be an argument of printf. */
struct shown {
    char text[40];
};

__attribute__((format(printf, 1, 2))) struct shown show(const char *format, ...);

/* With commas between thousands. */
struct shown show_count(double count);

/* The same, with a noun that takes an s: "1 unit", "2 units". */
struct shown show_counted(double count, const char *noun);

/* Three significant digits, or all that come before the point. */
struct shown show_number(double number);

#endif
