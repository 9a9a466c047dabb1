/* Numbers as people write them, whatever the locale. */
#ifndef FS_TEXT_NUMBER_H
#define FS_TEXT_NUMBER_H

#include <stdbool.h>

/* The decimal marks, as a set. */
enum { FS_MARK_POINT = 1, FS_MARK_COMMA = 2, FS_MARK_EITHER = FS_MARK_POINT | FS_MARK_COMMA };

/* Reads a finite number with the decimal mark `mark`. Its thousands may be set off by the other
 * mark, by spaces or by apostrophes. It is rounded exactly as by strtod. */
bool fs_parse_number(const char *text, int mark, double *value);

/* The marks with which `text` is a number: both for 12 and 1,234, none for a word. `value` is its
 * reading with a point if there is one, or else with a comma. */
int fs_number_marks(const char *text, double *value);

/* A number with a decimal point, in the fewest digits from 15 that read back the same. */
typedef struct {
    char text[40];
} fs_numeral;
fs_numeral fs_numeral_of(double value);

/* For a message: in six digits, or as a whole number if it has more. */
fs_numeral fs_rounded_numeral(double value);

#endif
