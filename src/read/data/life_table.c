#include "read/data/life_table.h"

#include <string.h>

#include "frailscan/life_table.h"
#include "read/words.h"
#include "system/system.h"

static bool is_a_file(const void *unused, const char *path)
{
    (void)unused;
    return file_exists(path);
}

void split_paths(const char *paths, struct ids *each)
{
    split_known(paths, is_a_file, NULL, each);
}

/* The Human Mortality Database has a file for each sex, which only its title names. */
static const char *sex_in_title(const struct text *text)
{
    char title[160] = "";
    for (size_t i = 0; i < text->size && i + 1 < sizeof title; i++) {
        title[i] = (char)(text->bytes[i] != '\0' ? text->bytes[i] : ' '); /* it is cut into cells */
    }
    return strstr(title, "Life tables") == NULL ? NULL
           : strstr(title, "Females") != NULL   ? "female"
           : strstr(title, "Males") != NULL     ? "male"
                                                : NULL;
}

static bool pick_rates(struct feed *feed, struct failure *failure)
{
    struct table *table = &feed->table;
    struct ids roles = {0};
    bool ok = true;
    for (int32_t i = 0; ok && i < table->n_columns; i++) {
        const char *role = frailscan_life_table_role(table->columns[i].name);
        struct column *column = NULL;
        if (role[0] != '\0') {
            ok = table_select(table, NULL, table->columns[i].name, &column, failure);
            feed_add(feed, role, column);
            ids_add(&roles, role);
        }
    }
    bool is_whole =
        roles.count > 2 && ids_find(&roles, "age") >= 0 && ids_find(&roles, "year") >= 0;
    ids_free(&roles);
    return ok && (is_whole ||
                  fail_data(failure,
                            "%s is not a life table, which has columns named age, year, and rate "
                            "(deaths per person-year), qx (the probability of dying) or prob (that "
                            "of surviving)",
                            table->text.file));
}

static bool pick_shared(struct feed *feed, const struct feed *patients, struct failure *failure)
{
    const char *sex = sex_in_title(&feed->table.text);
    for (const struct part *at = patients->parts; at < patients->parts + patients->n_parts; at++) {
        const char *name = at->column->name;
        struct column *column = NULL;
        if (strcmp(at->role, "life_table_by") != 0) {
            continue;
        }
        bool is_sex = fs_compare_folded(name, "sex") == 0 || fs_compare_folded(name, "gender") == 0;
        if (sex != NULL && is_sex) {
            feed_add_constant(feed, at->role, "sex", sex);
        } else if (table_select(&feed->table, "--life-table-by", name, &column, failure)) {
            feed_add(feed, "life_table_by", column);
        } else {
            return false;
        }
    }
    return true;
}

bool read_life_table(struct feed *patients, const char *paths, frailscan_intake **intake,
                     struct failure *failure)
{
    struct file_format format = patients->table.format;
    format.missing = NULL;
    format.no_header = false;
    struct ids files = {0};
    split_paths(paths, &files);
    bool ok = files.count > 0 || fail_usage(failure, "--life-table names no file");
    *intake = NULL;
    for (int32_t i = 0; ok && i < files.count; i++) {
        struct feed feed = {patients->ctx, patients->map, FRAILSCAN_TABLE_LIFE, .at_risk = *intake};
        struct rows rows = {0};
        *intake = NULL;
        ok = table_open(files.names[i], &format, "age,_age,year,_year,rate,mx,qx,prob", &feed.table,
                        failure) &&
             pick_rates(&feed, failure) && pick_shared(&feed, patients, failure) &&
             feed_match_labels(patients, &feed, "life_table_by", failure) &&
             feed_intake(&feed, intake, &rows, failure);
        rows_free(&rows);
        feed_free(&feed);
    }
    ids_free(&files);
    return ok;
}
