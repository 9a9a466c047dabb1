#include "text/date.h"

#include <string.h>

#include "text/words.h"

/* A year, month or day. A month's name has no digits. */
struct part {
    int value;
    int n_digits;
};

static struct part read_digits(const char **at, int most)
{
    struct part part = {0, 0};
    for (; fs_is_digit(**at) && part.n_digits < most; (*at)++, part.n_digits++) {
        part.value = 10 * part.value + (**at - '0');
    }
    return part;
}

int fs_take_month_name(const char **at)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    size_t length = 0;
    while (((*at)[length] | 0x20) >= 'a' && ((*at)[length] | 0x20) <= 'z') {
        length++;
    }
    for (int month = 0; month < 12 && length >= 3; month++) {
        size_t same = 0;
        while (same < length && ((*at)[same] | 0x20) == months[month][same]) {
            same++;
        }
        if (same == length) {
            *at += length;
            return month + 1;
        }
    }
    return 0;
}

static struct part read_part(const char **at)
{
    int month = fs_take_month_name(at);
    return month > 0 ? (struct part){month, 0} : read_digits(at, 5);
}

static void read_parts(const char **at, fs_date_order order, struct part parts[3])
{
    bool compact = strspn(*at, "0123456789") == 8;
    int year = order == FS_DATE_YMD ? 0 : 2;
    for (int i = 0; i < 3; i++) {
        if (compact) {
            parts[i] = read_digits(at, i == year ? 4 : 2);
        } else {
            *at += i > 0 ? strspn(*at, "-/., ") : 0;
            parts[i] = read_part(at);
        }
    }
}

static fs_date_order order_shown(const struct part parts[3], fs_date_order otherwise)
{
    if (parts[0].n_digits == 4) {
        return FS_DATE_YMD;
    }
    if (parts[0].n_digits == 0) {
        return FS_DATE_MDY;
    }
    return parts[1].n_digits == 0 ? FS_DATE_DMY : otherwise;
}

/* `first_year` is 0 for a year in full. */
static bool count_days(struct part year, struct part month, struct part day, int first_year,
                       double *days)
{
    int y = first_year == 0 ? year.value : first_year + (year.value + 100 - first_year % 100) % 100;
    int m = month.value;
    if (year.n_digits != (first_year == 0 ? 4 : 2) || y < 1 || m < 1 || m > 12 ||
        month.n_digits > 2 || day.n_digits < 1 || day.n_digits > 2) {
        return false;
    }
    *days = fs_day_of((fs_date){y, m, day.value});
    return day.value >= 1 && day.value <= fs_month_length(y, m) && fs_is_likely_day(*days);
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

/* A time zone, by its offset or by letters such as CET, whose offset is not known. */
static bool read_zone(const char *at, int *offset)
{
    at += *at == ' ';
    size_t n_letters = strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    bool is_name = n_letters == 3 || n_letters == 4 || *at == 'Z';
    at += is_name ? n_letters : 0;
    if (*at == '+' || *at == '-') {
        int sign = *at++ == '+' ? 1 : -1;
        struct part hours = read_digits(&at, 2);
        at += *at == ':';
        *offset = sign * (3600 * hours.value + 60 * read_digits(&at, 2).value);
        return hours.n_digits == 2 && (*at == '\0' || *at == '[');
    }
    return *at == '\0';
}

/* What may follow a clock: AM, PM or a time zone. */
static bool read_suffix(const char *at, int *seconds, int *offset)
{
    enum { HALF_DAY = 12 * 3600 };
    at += *at == ' ';
    if (fs_compare_folded(at, "AM") == 0 || fs_compare_folded(at, "PM") == 0) {
        *seconds = *seconds % HALF_DAY + ((*at | 0x20) == 'p' ? HALF_DAY : 0);
        return true;
    }
    return read_zone(at, offset);
}

static bool parse(const char *text, fs_date_order order, int first_year, double *days, int *offset)
{
    static const int places[FS_DATE_ORDERS][3] = {{0, 1, 2}, {2, 1, 0}, {2, 0, 1}};
    struct part parts[3];
    read_parts(&text, order, parts);
    const int *place = places[order_shown(parts, order)];
    if (!count_days(parts[place[0]], parts[place[1]], parts[place[2]], first_year, days)) {
        return false;
    }
    if (*text == '\0' || (*text != '-' && read_zone(text, offset))) {
        return true;
    }
    int seconds = 0;
    if (strchr("T :", *text++) == NULL || !read_clock(&text, &seconds) ||
        !read_suffix(text, &seconds, offset)) {
        return false;
    }
    *days = fs_round_day(*days + seconds / 86400.0);
    return true;
}

bool fs_parse_date(const char *text, fs_date_order order, double *days)
{
    return parse(text, order, 0, days, &(int){0});
}

bool fs_parse_short_date(const char *text, fs_date_order order, int first_year, double *days)
{
    return parse(text, order, first_year, days, &(int){0});
}

double fs_zone_offset(const char *text, fs_date_order order)
{
    int offset = 0;
    parse(text, order, 0, &(double){0}, &offset);
    return offset / 86400.0;
}
