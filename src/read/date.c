#include "read/date.h"

#include "read/words.h"

#include <string.h>
#include <strings.h>

/* A year, month or day. A month's name has no digits. */
struct part {
    int value;
    int n_digits;
};

static struct part read_digits(const char **at, int most)
{
    struct part part = {0, 0};
    for (; is_digit(**at) && part.n_digits < most; (*at)++, part.n_digits++) {
        part.value = 10 * part.value + (**at - '0');
    }
    return part;
}

static struct part read_part(const char **at)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    size_t length = 0;
    while (((*at)[length] | 0x20) >= 'a' && ((*at)[length] | 0x20) <= 'z') {
        length++;
    }
    for (int month = 0; month < 12 && length >= 3; month++) {
        if (strncasecmp(*at, months[month], length) == 0) {
            *at += length;
            return (struct part){month + 1, 0};
        }
    }
    return read_digits(at, 5);
}

static void read_parts(const char **at, enum date_order order, struct part parts[3])
{
    bool compact = strspn(*at, "0123456789") == 8;
    int year = order == DATE_YMD ? 0 : 2;
    for (int i = 0; i < 3; i++) {
        if (compact) {
            parts[i] = read_digits(at, i == year ? 4 : 2);
        } else {
            *at += i > 0 ? strspn(*at, "-/., ") : 0;
            parts[i] = read_part(at);
        }
    }
}

static enum date_order order_shown(const struct part parts[3], enum date_order otherwise)
{
    if (parts[0].n_digits == 4) {
        return DATE_YMD;
    }
    if (parts[0].n_digits == 0) {
        return DATE_MDY;
    }
    return parts[1].n_digits == 0 ? DATE_DMY : otherwise;
}

static bool count_days(struct part year, struct part month, struct part day, double *days)
{
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    int y = year.value;
    int m = month.value;
    /* Years such as 9999 are codes for "unknown" or "still alive". */
    if (y < 1800 || y > 2200 || year.n_digits != 4 || m < 1 || m > 12 || month.n_digits > 2 ||
        day.n_digits < 1 || day.n_digits > 2) {
        return false;
    }
    bool leap = y % 4 == 0 && (y % 100 != 0 || y % 400 == 0);
    int leap_days = (y - 1) / 4 - (y - 1) / 100 + (y - 1) / 400 + (leap && m > 2);
    *days = 365 * y + leap_days + before[m - 1] + day.value;
    return day.value >= 1 && day.value <= before[m] - before[m - 1] + (leap && m == 2);
}

/* h:mm, h:mm:ss or h:mm:ss.fff, whose fraction is dropped. */
static bool read_clock(const char **at, int *seconds)
{
    struct part parts[3] = {read_digits(at, 2), {0, 0}, {0, 2}};
    for (int i = 1; i < 3 && **at == ':'; i++) {
        (*at)++;
        parts[i] = read_digits(at, 2);
    }
    if (**at == '.') {
        *at += 1 + strspn(*at + 1, "0123456789");
    }
    *seconds = 3600 * parts[0].value + 60 * parts[1].value + parts[2].value;
    return parts[0].n_digits > 0 && parts[1].n_digits == 2 && parts[2].n_digits == 2 &&
           parts[0].value < 24 && parts[1].value < 60 && parts[2].value <= 60;
}

/* What may follow a clock: AM, PM or a time zone. */
static bool apply_suffix(const char *at, int *seconds)
{
    enum { HALF_DAY = 12 * 3600 };
    at += *at == ' ';
    if (strcasecmp(at, "AM") == 0 || strcasecmp(at, "PM") == 0) {
        *seconds = *seconds % HALF_DAY + ((*at | 0x20) == 'p' ? HALF_DAY : 0);
        return true;
    }
    if (*at == '+' || *at == '-') {
        int sign = *at++ == '+' ? 1 : -1;
        struct part hours = read_digits(&at, 2);
        at += *at == ':';
        *seconds -= sign * (3600 * hours.value + 60 * read_digits(&at, 2).value);
        return hours.n_digits == 2 && *at == '\0';
    }
    return *at == '\0' || strcmp(at, "Z") == 0 || strcmp(at, "UTC") == 0;
}

bool parse_date(const char *text, enum date_order order, double *days)
{
    static const int places[DATE_ORDERS][3] = {{0, 1, 2}, {2, 1, 0}, {2, 0, 1}};
    struct part parts[3];
    read_parts(&text, order, parts);
    const int *place = places[order_shown(parts, order)];
    if (!count_days(parts[place[0]], parts[place[1]], parts[place[2]], days)) {
        return false;
    }
    if (*text == '\0') {
        return true;
    }
    int seconds = 0;
    if (strchr("T :", *text++) == NULL || !read_clock(&text, &seconds) ||
        !apply_suffix(text, &seconds)) {
        return false;
    }
    *days += seconds / 86400.0;
    return true;
}
