/* Text and numbers for an HTML page. */
#ifndef SRC_WRITE_REPORT_HTML_H
#define SRC_WRITE_REPORT_HTML_H

#include <stdio.h>

#include "write/text.h"

/* All text that comes from a user goes through this, in elements and attributes alike. */
void put_escaped(FILE *out, const char *text);

/* With commas between thousands, a true minus sign, and a dash for NaN. */
struct shown numeral_fixed(double value, int decimals);

/* Three significant digits, or all those before the point. */
struct shown numeral_rounded(double value);

/* Likewise, but a value that is negligible beside `other` takes its decimals. */
struct shown numeral_beside(double value, double other);

/* A whole number as it is, and any other rounded. */
struct shown numeral_count(double value);

/* Two significant digits, and at least three decimals. */
struct shown numeral_p(double p);

/* The ending of a noun of which there are `count`. */
const char *plural(double count);

#endif
