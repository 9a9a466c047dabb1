#include "text/markup.h"

#include <string.h>

#include "text/words.h"

/* Messages of the released setters that name a setting in plain words. */
static const struct {
    const char *words, *flags;
} PHRASES[] = {
    {"max_fraction", "--max-fraction"},
    {"max_units", "--max-units"},
    {"max_radius", "--max-radius"},
    {"min_events", "--min-events"},
    {"memory_limit", "--memory-limit"},
    {"max_k is", "MAX is"},
    {"min_k is", "MIN is"},
    {"lower the tolerance", "lower --snap"},
    {"fewer replicates", "fewer --replicates"},
    {"but replicates is", "but --replicates is"},
    {"fewer intervals", "fewer --intervals"},
    {"fewer data sets", "fewer --data-sets"},
    {"shift all times, say by", "shift all times, say with --shift"},
    {"a smaller basis", "a smaller --basis-size"},
    {"use the Cox model", "use --model cox"},
    {"or the map's ids", "or choose the map's ids with --map-id"},
    {"try the Cox model", "try --model cox"},
};

/* What follows `start` in `text`, or NULL if it does not begin so. */
static const char *after(const char *text, const char *start)
{
    return text != NULL && strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

/* Likewise for `start` and then a number below `count`. */
static const char *after_number(const char *text, const char *start, int64_t count, int64_t *number)
{
    const char *first = after(text, start), *at = first;
    for (*number = 0; at != NULL && fs_is_digit(*at) && *number < count; at++) {
        *number = 10 * *number + (*at - '0');
    }
    return at != first && *number < count ? at : NULL;
}

/* Each of these writes what stands for the start of `text` and gives the rest, or gives NULL. */
typedef const char *(*rewording)(fs_text *out, const char *text, const fs_audience *audience);

static const char *reword_table(fs_text *out, const char *text, const fs_audience *audience)
{
    const char *rest = audience->table != NULL ? after(text, "`table`") : NULL;
    if (rest != NULL) {
        fs_put(out, audience->table);
    }
    return rest;
}

static const char *reword_row(fs_text *out, const char *text, const fs_audience *audience)
{
    int64_t row = 0;
    const char *rest = after(after_number(text, "`row ", INT32_MAX, &row), "`");
    return rest != NULL && audience->name_row != NULL &&
                   audience->name_row(audience->rows, row, out)
               ? rest
               : NULL;
}

/* `unit 6` and `id 6`; and without backquotes, "unit 6 has" or "the holes of unit 6 are". */
static const char *reword_unit(fs_text *out, const char *text, const fs_audience *audience)
{
    int64_t unit = 0;
    const char *rest = after(after_number(text, "`id ", audience->n_units, &unit), "`");
    if (rest != NULL) {
        fs_put(out, audience->ids[unit]);
        return rest;
    }
    rest = after(after_number(text, "`unit ", audience->n_units, &unit), "`");
    if (rest == NULL) {
        rest = after_number(text, "unit ", audience->n_units, &unit);
        rest = after(rest, " has") != NULL || after(rest, " are") != NULL ? rest : NULL;
    }
    if (rest != NULL) {
        fs_print(out, "unit \"%s\"", audience->ids[unit]);
    }
    return rest;
}

/* `max_units` or `decimal=comma` */
static const char *reword_setting(fs_text *out, const char *text, const fs_audience *audience)
{
    const char *name = after(text, "`");
    const char *end = name != NULL && audience->is_flag != NULL ? strchr(name, '`') : NULL;
    size_t length = end != NULL ? strcspn(name, "=`") : 0;
    if (length == 0 || !audience->is_flag(name, length)) {
        return NULL;
    }
    fs_put(out, "--");
    for (size_t i = 0; name + i < end; i++) {
        fs_put_bytes(out, i == length ? " " : i < length && name[i] == '_' ? "-" : name + i, 1);
    }
    return end + 1;
}

static const char *reword_phrase(fs_text *out, const char *text, const fs_audience *audience)
{
    for (size_t i = 0; audience->is_flag != NULL && i < sizeof PHRASES / sizeof *PHRASES; i++) {
        const char *rest = after(text, PHRASES[i].words);
        if (rest != NULL) {
            fs_put(out, PHRASES[i].flags);
            return rest;
        }
    }
    return NULL;
}

/* "time[12] is": the row that comes with the message says more than the index of an array. */
static const char *drop_index(fs_text *out, const char *text, const fs_audience *audience)
{
    (void)out;
    (void)audience;
    int64_t index = 0;
    const char *rest = after(after_number(text, "[", INT32_MAX, &index), "]");
    return after(rest, " ") != NULL ? rest : NULL;
}

void fs_reword(fs_text *out, const char *message, const fs_audience *audience)
{
    static const rewording ways[] = {reword_table,   reword_row,    reword_unit,
                                     reword_setting, reword_phrase, drop_index};
    while (*message != '\0') {
        const char *rest = NULL;
        for (size_t i = 0; rest == NULL && i < sizeof ways / sizeof *ways; i++) {
            rest = ways[i](out, message, audience);
        }
        if (rest == NULL) {
            fs_put_bytes(out, message, 1);
        }
        message = rest != NULL ? rest : message + 1;
    }
}
