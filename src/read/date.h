/* Dates as people write them. */
#ifndef SRC_READ_DATE_H
#define SRC_READ_DATE_H

#include <stdbool.h>

enum date_order { DATE_YMD, DATE_DMY, DATE_MDY, DATE_ORDERS };

/* Reads a date with a year of four digits, and perhaps a time of day, as days from a fixed origin.
 * `order` is used only where the date does not show its own, as 2024-02-01 and 1 Feb 2024 do. */
bool parse_date(const char *text, enum date_order order, double *days);

#endif
