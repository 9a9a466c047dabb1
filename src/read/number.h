/* Numbers as people write them, whatever the locale. */
#ifndef SRC_READ_NUMBER_H
#define SRC_READ_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* The decimal marks, as a set. */
enum { MARK_POINT = 1, MARK_COMMA = 2, MARK_EITHER = MARK_POINT | MARK_COMMA };

/* Reads a finite number with the decimal mark `mark`. Its thousands may be set off by the other
 * mark, by spaces or by apostrophes. It is rounded exactly as by strtod. */
bool parse_number(const char *text, int mark, double *value);

/* The marks with which `text` is a number: both for 12 and 1,234, none for a word. `value` is its
 * reading with a point if there is one, or else with a comma. */
int number_marks(const char *text, double *value);

/* Reads digits alone, up to INT32_MAX. */
bool parse_count(const char *text, int32_t *count);

/* 7, 007, 7.0 and 7e+00 all give 7, in `buffer`. Any other text is returned as it is. */
enum { LOOSE_ID_SIZE = 32 };
const char *loose_id(const char *text, char buffer[LOOSE_ID_SIZE]);

/* Whether `text` is empty or one of the usual words for a missing value, such as NA. */
bool is_missing_word(const char *text);

#endif
