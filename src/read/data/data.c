/* Which columns of the data have which roles. */
#include "read/data/data.h"

#include "alloc.h"
#include "read/data/at_risk.h"
#include "read/data/life_table.h"
#include "read/data/values.h"
#include "system/system.h"

#include <stdlib.h>
#include <string.h>

struct picker {
    const struct data_options *options;
    struct feed feed;
    struct ids labels;       /* the flags as messages name them, which columns point to */
    const char *second_role; /* population or controls, if a file of its own has them */
};

static const char *given(const struct picker *picker, const char *name)
{
    for (int i = 0; i < picker->options->n_flags; i++) {
        if (strcmp(picker->options->flags[i].name, name) == 0) {
            return picker->options->flags[i].text;
        }
    }
    return NULL;
}

static bool is_role(const struct picker *picker, const struct data_flag *flag)
{
    frailscan_term form = frailscan_table_term(picker->feed.kind, flag->name);
    return form != FRAILSCAN_TERM_NONE && form < FRAILSCAN_TERM_SETTING;
}

static const char *flag_of(struct picker *picker, const char *role)
{
    char *flag = format_string("--%s", role);
    for (char *at = strchr(flag, '_'); at != NULL; at = strchr(at, '_')) {
        *at = '-';
    }
    int32_t number = ids_add(&picker->labels, flag);
    free(flag);
    return picker->labels.names[number];
}

/* The column names that the header may be known by. The caller frees them. */
static char *expected_names(const struct picker *picker)
{
    const char *id = picker->feed.map->id_column;
    bool survival = picker->options->outcome == OUTCOME_SURVIVAL;
    char *names = format_string("unit,%s,%s", id != NULL ? id : "",
                                survival ? "time,event" : "value,cases,population,controls");
    for (int i = 0; i < picker->options->n_flags; i++) {
        const struct data_flag *flag = &picker->options->flags[i];
        if (is_role(picker, flag)) {
            char *longer = format_string("%s,%s,\"%s\"", names, flag->text, flag->text);
            free(names);
            names = longer;
        }
    }
    return names;
}

/* ---- Roles of one column ---- */

/* The column that the flag names, or else the one named as the role. */
static bool pick(struct picker *picker, const char *role, const char *flag, struct failure *failure)
{
    const char *name = given(picker, role);
    struct column *column = NULL;
    /* A patient's date is often the start of their follow-up too, and their age a covariate. */
    bool is_shared =
        given(picker, "start") != NULL && (strcmp(role, "date") == 0 || strcmp(role, "age") == 0);
    if (!(is_shared ? table_select : table_pick)(&picker->feed.table, flag,
                                                 name != NULL ? name : role, &column, failure)) {
        return false;
    }
    feed_add(&picker->feed, role, column);
    return true;
}

static bool pick_base(struct picker *picker, struct failure *failure)
{
    const struct table *table = &picker->feed.table;
    const char *role = given(picker, "controls") != NULL ? "controls" : "population";
    if (looks_like_path(given(picker, role)) && !table_has_name(table, given(picker, role)) &&
        file_exists(given(picker, role))) {
        picker->second_role = role;
        return true;
    }
    bool only_population = given(picker, "controls") == NULL &&
                           !table_find_name(table, "controls") &&
                           table_find_name(table, "population");
    bool controls = picker->options->outcome == OUTCOME_BERNOULLI &&
                    given(picker, "population") == NULL && !only_population;
    return controls ? pick(picker, "controls", "--controls or --population", failure)
                    : pick(picker, "population", "--population", failure);
}

/* The roles that need no flag. */
static bool pick_outcome(struct picker *picker, struct failure *failure)
{
    enum outcome outcome = picker->options->outcome;
    if (outcome == OUTCOME_SURVIVAL) {
        return (given(picker, "end") || pick(picker, "time", "--time", failure)) &&
               (given(picker, "censored") ||
                pick(picker, "event", "--event or --censored", failure));
    }
    if (outcome == OUTCOME_CASES) {
        return (!given(picker, "cases") && !table_find_name(&picker->feed.table, "cases")) ||
               pick(picker, "cases", "--cases", failure);
    }
    return outcome == OUTCOME_VALUE
               ? pick(picker, "value", "--value", failure)
               : pick(picker, "cases", "--cases", failure) && pick_base(picker, failure);
}

static struct part *find_part(const struct feed *feed, const char *role,
                              const struct column *column)
{
    for (int32_t i = 0; i < feed->n_parts; i++) {
        struct part *part = &feed->parts[i];
        if (strcmp(part->role, role) == 0 && (column == NULL || part->column == column)) {
            return part;
        }
    }
    return NULL;
}

/* ---- Roles of several ---- */

static bool is_a_column(const void *feed, const char *name)
{
    return table_has_name(&((const struct feed *)feed)->table, name);
}

/* A factor may be listed as a covariate too, and keeps that place. */
static void add_listed(struct picker *picker, const char *role, struct column *column)
{
    struct feed *feed = &picker->feed;
    bool is_factor = strcmp(role, "factors") == 0;
    struct part *covariate = is_factor ? find_part(feed, "covariates", column) : NULL;
    if (covariate != NULL) {
        covariate->role = role;
    } else if (find_part(feed, role, column) == NULL) {
        feed_add(feed, role, column);
    }
}

static bool select_list(struct picker *picker, const struct data_flag *flag,
                        struct failure *failure)
{
    struct table *table = &picker->feed.table;
    struct ids names = {0};
    feed_split(&picker->feed, flag->text, is_a_column, &names);
    bool ok = true;
    for (int32_t i = 0; ok && i < names.count; i++) {
        struct column *column = NULL;
        ok = table_select(table, flag_of(picker, flag->name), names.names[i], &column, failure);
        if (ok) {
            add_listed(picker, flag->name, column);
        }
    }
    ids_free(&names);
    return ok;
}

/* Only the units' column may have a second role, as a factor; and any that the life table goes by.
 */
static bool claim_listed(struct picker *picker, int32_t first, struct failure *failure)
{
    const struct feed *feed = &picker->feed;
    bool ok = true;
    for (const struct part *at = feed->parts + first; ok && at < feed->parts + feed->n_parts;
         at++) {
        ok = strcmp(at->role, "life_table_by") == 0 ||
             (at->column == feed->parts[0].column && strcmp(at->role, "factors") == 0) ||
             table_claim(&feed->table, flag_of(picker, at->role), at->column, failure);
    }
    return ok;
}

static bool pick_columns(struct picker *picker, struct failure *failure)
{
    struct feed *feed = &picker->feed;
    const struct data_flag *flags = picker->options->flags;
    struct column *units = NULL;
    if (!pick_units(&feed->table, "--unit", given(picker, "unit"), feed->map, &units, failure)) {
        return false;
    }
    feed_add(feed, "unit", units);
    bool ok = pick_outcome(picker, failure);
    for (int i = 0; ok && i < feed->n_flags; i++) {
        const char *name = flags[i].name;
        ok = !is_role(picker, &flags[i]) || flags[i].is_list || find_part(feed, name, NULL) ||
             (picker->second_role != NULL && strcmp(name, picker->second_role) == 0) ||
             pick(picker, name, flag_of(picker, name), failure);
    }
    int32_t first_listed = feed->n_parts;
    for (int i = 0; ok && i < feed->n_flags; i++) {
        ok = !is_role(picker, &flags[i]) || !flags[i].is_list ||
             select_list(picker, &flags[i], failure);
    }
    return ok && claim_listed(picker, first_listed, failure);
}

bool read_data(frailscan_context *ctx, const struct data_options *options,
               const struct file_format *format, const struct map *map, frailscan_intake **intake,
               struct rows *rows, struct failure *failure)
{
    bool survival = options->outcome == OUTCOME_SURVIVAL;
    struct picker picker = {.options = options,
                            .feed = {ctx, map,
                                     survival ? FRAILSCAN_TABLE_SURVIVAL : FRAILSCAN_TABLE_AREAL,
                                     .n_flags = options->n_flags, .flags = options->flags}};
    *intake = NULL;
    *rows = (struct rows){0};
    char *expected = expected_names(&picker);
    bool ok = table_open(options->path, format, expected, &picker.feed.table, failure) &&
              pick_columns(&picker, failure) &&
              (picker.second_role == NULL ||
               read_at_risk(&picker.feed, picker.second_role, given(&picker, picker.second_role),
                            &picker.feed.at_risk, failure)) &&
              (given(&picker, "life_table") == NULL ||
               read_life_table(&picker.feed, given(&picker, "life_table"), &picker.feed.at_risk,
                               failure)) &&
              feed_intake(&picker.feed, intake, rows, failure);
    free(expected);
    feed_free(&picker.feed);
    ids_free(&picker.labels);
    return ok;
}
