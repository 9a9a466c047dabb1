#include "text/period.h"

#include <string.h>

#include "text/date.h"
#include "text/words.h"

enum { WEEK = 7, STATA_WEEKS = 52, A_MONDAY = 4 };

static const struct {
    const char *noun;
    int32_t months;
} KINDS[] = {{"day", 0},   {"year", 12}, {"half year", 6}, {"quarter", 3},
             {"month", 1}, {"week", 0},  {"Stata week", 0}};

int32_t fs_months_in(fs_period_kind kind)
{
    return KINDS[kind].months;
}

const char *fs_period_noun(fs_period_kind kind)
{
    return KINDS[kind].noun;
}

static int32_t month_start(int32_t year, int32_t months_on)
{
    return fs_day_of((fs_date){year + months_on / 12, months_on % 12 + 1, 1});
}

fs_period fs_period_of(fs_period_kind kind, int32_t day, int32_t week_start)
{
    fs_date date = fs_date_of(day);
    int32_t months = KINDS[kind].months;
    if (months > 0) {
        int32_t before = (date.month - 1) / months * months;
        return (fs_period){kind, month_start(date.year, before),
                           month_start(date.year, before + months) - 1};
    }
    if (kind == FS_DAYS) {
        return (fs_period){kind, day, day};
    }
    week_start = kind == FS_STATA_WEEKS ? month_start(date.year, 0) : week_start;
    int32_t first = day - ((day - week_start) % WEEK + WEEK) % WEEK;
    int32_t last_week = week_start + (STATA_WEEKS - 1) * WEEK;
    return kind == FS_STATA_WEEKS && first >= last_week
               ? (fs_period){kind, last_week, month_start(date.year, 12) - 1}
               : (fs_period){kind, first, first + WEEK - 1};
}

int32_t fs_middle_of(fs_period period)
{
    fs_date date = fs_date_of(period.first);
    int32_t months = KINDS[period.kind].months;
    return months > 0 ? month_start(date.year, date.month - 1 + months / 2) + 14 * (months % 2)
                      : (period.first + period.last) / 2;
}

/* ---- Text ---- */

/* A period as its year and its number in that year. */
typedef struct {
    fs_period_kind kind;
    int32_t year, number;
} numbered;

static int take_digits(const char **at, int most, int32_t *value)
{
    int count = 0;
    for (*value = 0; fs_is_digit(**at) && count < most; count++) {
        *value = 10 * *value + (*(*at)++ - '0');
    }
    return count;
}

/* What stands beside the year: 03, March, m3, Q1, H1 or W09. `is_joined` if nothing parts them. */
static bool take_part(const char **at, bool is_joined, numbered *it)
{
    static const char letters[] = "HhSsQqMmWw";
    static const fs_period_kind kinds[] = {FS_HALF_YEARS, FS_HALF_YEARS, FS_QUARTERS, FS_MONTHS,
                                           FS_WEEKS};
    const char *letter = **at != '\0' && fs_is_digit((*at)[1]) ? strchr(letters, **at) : NULL;
    it->kind = letter == NULL                ? FS_MONTHS
               : *letter == 'w' && is_joined ? FS_STATA_WEEKS
                                             : kinds[(letter - letters) / 2];
    *at += letter != NULL;
    it->number = fs_take_month_name(at);
    return it->number > 0 || take_digits(at, 2, &it->number) >= (is_joined && !letter ? 2 : 1);
}

static bool parse_numbered(const char *text, numbered *it)
{
    *it = (numbered){FS_YEARS, 0, 1};
    if (strspn(text, "0123456789") < 4) {
        bool has_part = take_part(&text, false, it);
        text += strspn(text, "-/., ");
        return has_part && take_digits(&text, 4, &it->year) == 4 && *text == '\0';
    }
    take_digits(&text, 4, &it->year);
    size_t gap = strspn(text, "-/ ");
    text += gap;
    if (*text == '\0') {
        return gap == 0;
    }
    /* Registries write 00 or 99 for a day that is not known. */
    return take_part(&text, gap == 0, it) &&
           (*text == '\0' || (it->kind == FS_MONTHS &&
                              (strcmp(text + gap, "00") == 0 || strcmp(text + gap, "99") == 0)));
}

/* As pandas writes a week: its first and last days. */
static bool parse_week(const char *text, fs_period *period)
{
    enum { DATE_SIZE = sizeof "2024-02-26" };
    char first[DATE_SIZE] = "";
    double days[2] = {0, 0};
    if (strlen(text) != 2 * DATE_SIZE - 1 || text[DATE_SIZE - 1] != '/') {
        return false;
    }
    memcpy(first, text, DATE_SIZE - 1);
    bool is_week = fs_parse_date(first, FS_DATE_YMD, &days[0]) &&
                   fs_parse_date(text + DATE_SIZE, FS_DATE_YMD, &days[1]) &&
                   days[1] - days[0] == WEEK - 1;
    *period = (fs_period){FS_WEEKS, (int32_t)days[0], (int32_t)days[1]};
    return is_week;
}

bool fs_parse_period(const char *text, fs_period *period)
{
    char buffer[FS_WHOLE_SIZE];
    numbered it;
    if (!parse_numbered(fs_plain_whole(text, buffer), &it)) {
        return parse_week(text, period);
    }
    int32_t months = KINDS[it.kind].months;
    if (it.year == 0 || it.number == 0 || it.number * months > 12 ||
        (it.kind == FS_STATA_WEEKS && it.number > STATA_WEEKS)) {
        return false;
    }
    /* ISO 8601's first week holds 4 January, and a week is of the year of its Thursday. */
    int32_t day = month_start(it.year, (it.number - 1) * months);
    day += months > 0 ? 0 : (it.number - 1) * WEEK + (it.kind == FS_WEEKS ? 3 : 0);
    *period = fs_period_of(it.kind, day, A_MONDAY);
    return fs_is_likely_day(day) && fs_date_of(fs_middle_of(*period)).year == it.year;
}
