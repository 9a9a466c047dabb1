/* Numbers and dates, against the C library's slower readers. */
#include "input.h"

#include "read/date.h"
#include "read/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void check_number(const char *text)
{
    double point = 0;
    double comma = 0;
    double either = 0;
    int marks = (parse_number(text, MARK_POINT, &point) ? MARK_POINT : 0) |
                (parse_number(text, MARK_COMMA, &comma) ? MARK_COMMA : 0);
    require(number_marks(text, &either) == marks);
    require(marks == 0 || either == (marks & MARK_POINT ? point : comma));

    char *end = NULL;
    double expected = strtod(text, &end);
    if (text[strspn(text, "0123456789+-.eE")] == '\0') {
        bool valid = end > text && *end == '\0' && isfinite(expected);
        require(valid == ((marks & MARK_POINT) != 0) && (!valid || point == expected));
    }
}

/* Any bytes make a long decimal, which is where rounding is hard. */
static void check_decimal(const uint8_t *data, size_t size)
{
    char text[24] = "";
    for (size_t i = 0; i < size && i + 1 < sizeof text; i++) {
        text[i] = (char)(i == data[0] % size ? '.' : '0' + data[i] % 10);
    }
    check_number(text);
}

static void check_date(const char *text)
{
    double origin = 0;
    double days = 0;
    require(parse_date("1970-01-01", DATE_YMD, &origin));
    for (enum date_order order = DATE_YMD; order < DATE_ORDERS; order++) {
        struct tm parts = {0};
        const char *end = strptime(text, order == DATE_MDY ? "%m/%d/%Y" : "%Y-%m-%d", &parts);
        if (parse_date(text, order, &days) && end != NULL && *end == '\0' && parts.tm_year > -100) {
            require((days - origin) * 86400 == (double)timegm(&parts));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size < 400 ? size : 400);
    char buffer[LOOSE_ID_SIZE];
    check_number(text);
    check_decimal(data, size);
    check_date(text);
    const char *loose = loose_id(text, buffer);
    require(loose == text || strtod(loose, NULL) == strtod(text, NULL) ||
            strchr(text, '+') != NULL);
    free(text);
    return 0;
}
