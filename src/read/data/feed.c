#include "read/data/feed.h"

#include "alloc.h"
#include "explain.h"
#include "read/data/values.h"
#include "read/table/labels.h"
#include "read/words.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void feed_add(struct feed *feed, const char *role, struct column *column)
{
    feed->parts = make_room(feed->parts, feed->n_parts, sizeof *feed->parts);
    feed->parts[feed->n_parts++] = (struct part){.role = role, .column = column};
}

void feed_add_setting(struct feed *feed, const char *setting, const char *text)
{
    feed_add(feed, setting, NULL);
    feed->parts[feed->n_parts - 1].text = text;
}

void feed_free(struct feed *feed)
{
    table_free(&feed->table);
    free(feed->parts);
    frailscan_intake_free(feed->at_risk);
    ids_free(&feed->comma_names);
}

bool feed_match_labels(struct feed *feed, struct feed *second, const char *role,
                       struct failure *failure)
{
    const struct part *other = second->parts;
    bool ok = true;
    for (const struct part *at = feed->parts; ok && at < feed->parts + feed->n_parts; at++) {
        if (strcmp(at->role, role) != 0) {
            continue;
        }
        while (strcmp(other->role, role) != 0) {
            other++;
        }
        ok = match_faces(&feed->table, at->column, &second->table, other->column, failure);
        other++;
    }
    return ok;
}

static bool check(const struct feed *feed, frailscan_status status, struct failure *failure)
{
    const struct table *table = &feed->table;
    const struct origin origin = {table->text.file, line_noun(&table->text), table->n_rows,
                                  table->line};
    return check_status_in_table(feed->ctx, status, &origin, feed->map, failure);
}

/* ---- Lists of values ---- */

void feed_split(struct feed *feed, const char *list, knows_fn knows, struct ids *items)
{
    split_known(list, knows, feed, items);
    for (int32_t i = 0; i < items->count; i++) {
        if (strchr(items->names[i], ',') != NULL) {
            ids_add(&feed->comma_names, items->names[i]);
        }
    }
}

/* Only a comma before a space is looked for, since a search takes a pass over the table. */
static bool is_a_cell(const void *subject, const char *text)
{
    const struct feed *feed = subject;
    const char *equals = strchr(text, '=');
    const char *value = equals != NULL ? equals + 1 : text;
    for (int32_t i = 0; i < feed->n_parts && strstr(value, ", ") != NULL; i++) {
        for (int64_t row = 0; row < feed->table.n_rows; row++) {
            const char *cell = table_cell(&feed->table, feed->parts[i].column, row);
            if (fs_compare_folded(cell, value) == 0) {
                return true;
            }
        }
    }
    return false;
}

/* The code that an `item` of --missing gives for `column`, or NULL if it is for another. */
static const char *code_for(const struct table *table, const struct column *column,
                            const char *item)
{
    const char *equals = strchr(item, '=');
    if (equals == NULL) {
        return item;
    }
    char *name = format_string("%.*s", (int)(equals - item), item);
    int32_t number = 0;
    bool applies = fs_compare_folded(name, column->name) == 0 ||
                   (parse_count(name, &number) && number == column - table->columns + 1);
    free(name);
    return applies ? equals + 1 : NULL;
}

static bool is_known_item(const void *subject, const char *item)
{
    const struct table *table = &((const struct feed *)subject)->table;
    const char *equals = strchr(item, '=');
    bool names_column = equals == NULL;
    for (int32_t i = 0; i < table->n_columns; i++) {
        names_column = names_column || code_for(table, &table->columns[i], item) != NULL;
    }
    return names_column &&
           ((equals != NULL && strchr(equals, ',') == NULL) || is_a_cell(subject, item));
}

/* The curves and those at risk need not have a column that --missing names for the data. */
static bool check_missing(const struct feed *feed, const struct ids *items, struct failure *failure)
{
    const struct table *table = &feed->table;
    for (int32_t i = 0; i < items->count && feed->kind < FRAILSCAN_TABLE_CURVES; i++) {
        bool applies = false;
        for (int32_t j = 0; j < table->n_columns && !applies; j++) {
            applies = code_for(table, &table->columns[j], items->names[i]) != NULL;
        }
        if (!applies) {
            return fail_usage(failure, "--missing %s names a column that %s does not have",
                              items->names[i], table->text.file);
        }
    }
    return true;
}

/* ---- Columns ---- */

/* A column as the library takes it. */
struct values {
    double *numbers;
    int32_t *codes;
    struct ids labels;
};

/* Every cell that is not yet a number becomes a label. */
static void add_labels(const struct table *table, const struct column *column,
                       struct values *values)
{
    for (int32_t i = 0; i < column->levels.count; i++) {
        ids_add(&values->labels, column->levels.names[i]);
    }
    values->codes = allocate(table->n_rows, sizeof *values->codes);
    int32_t of_letter[UCHAR_MAX + 1] = {0}; /* 1 + the code of a cell of one byte, such as 0 or M */
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, column, row);
        if (values->numbers != NULL && !isnan(values->numbers[row])) {
            values->codes[row] = -1;
        } else if (cell[0] != '\0' && cell[1] == '\0') {
            int32_t *known = &of_letter[(unsigned char)cell[0]];
            *known = *known != 0 ? *known : 1 + ids_add(&values->labels, cell);
            values->codes[row] = *known - 1;
        } else {
            values->codes[row] = ids_add(&values->labels, cell);
        }
    }
}

static bool read_values(const struct feed *feed, const struct part *part, const struct ids *missing,
                        struct values *values, struct failure *failure)
{
    const struct table *table = &feed->table;
    frailscan_term form = frailscan_table_term(feed->kind, part->role);
    int64_t n_numbers = 0;
    if (form == FRAILSCAN_TERM_NUMBERS || form == FRAILSCAN_TERM_COUNTS) {
        const struct numbers_wanted wanted = {form == FRAILSCAN_TERM_COUNTS, missing};
        values->numbers = allocate(table->n_rows, sizeof *values->numbers);
        if (!find_numbers(table, part->column, &wanted, values->numbers, &n_numbers, failure)) {
            return false;
        }
    }
    if (n_numbers == 0) {
        free(values->numbers);
        values->numbers = NULL;
    }
    if (n_numbers < table->n_rows) {
        add_labels(table, part->column, values);
    }
    return true;
}

static bool pass_values(const struct feed *feed, frailscan_table *to, const char *column,
                        const char *setting, const struct ids *values, struct failure *failure)
{
    bool ok = true;
    for (int32_t i = 0; ok && i < values->count; i++) {
        ok = check(feed, frailscan_table_set(feed->ctx, to, column, setting, values->names[i]),
                   failure);
    }
    return ok;
}

static bool pass_column(const struct feed *feed, frailscan_table *to, const struct part *part,
                        const struct ids *missing_items, struct failure *failure)
{
    const struct column *column = part->column;
    struct ids missing = {0};
    for (int32_t i = 0; i < missing_items->count; i++) {
        const char *code = code_for(&feed->table, column, missing_items->names[i]);
        if (code != NULL) {
            ids_add(&missing, code);
        }
    }
    struct values values = {0};
    bool ok =
        read_values(feed, part, &missing, &values, failure) &&
        check(feed,
              frailscan_table_add_column(
                  feed->ctx, to, part->role, column->name, feed->table.n_rows, values.numbers,
                  values.codes, values.labels.count, (const char *const *)values.labels.names),
              failure) &&
        pass_values(feed, to, column->name, "missing", &missing, failure) &&
        (column->levels.count == 0 ||
         check(feed, frailscan_table_set(feed->ctx, to, column->name, "ordered", "yes"), failure));
    free(values.numbers);
    free(values.codes);
    ids_free(&values.labels);
    ids_free(&missing);
    return ok;
}

/* --missing has gone with each column, since only the command knows their numbers. */
static bool pass_settings(struct feed *feed, frailscan_table *to, struct failure *failure)
{
    bool ok = true;
    for (int i = 0; ok && i < feed->n_flags; i++) {
        const struct data_flag *flag = &feed->flags[i];
        frailscan_term form = frailscan_table_term(feed->kind, flag->name);
        struct ids values = {0};
        if (form == FRAILSCAN_TERM_SETTING) {
            ids_add(&values, flag->text);
        } else if (form == FRAILSCAN_TERM_LIST && strcmp(flag->name, "missing") != 0) {
            feed_split(feed, flag->text, is_a_cell, &values);
        }
        ok = pass_values(feed, to, NULL, flag->name, &values, failure);
        ids_free(&values);
    }
    return ok;
}

static bool fill(struct feed *feed, frailscan_table *to, struct failure *failure)
{
    struct ids missing = {0};
    feed_split(feed, feed->table.format.missing, is_known_item, &missing);
    bool ok = check_missing(feed, &missing, failure);
    for (int32_t i = 0; ok && i < feed->n_parts; i++) {
        const struct part *part = &feed->parts[i];
        ok = part->column != NULL
                 ? pass_column(feed, to, part, &missing, failure)
                 : check(feed, frailscan_table_set(feed->ctx, to, NULL, part->role, part->text),
                         failure);
    }
    ids_free(&missing);
    return ok && pass_settings(feed, to, failure) &&
           (!feed->table.text.counts_from_1904 ||
            check(feed, frailscan_table_set(feed->ctx, to, NULL, "epoch", "1904"), failure));
}

/* ---- The intake ---- */

static void note_rows(const struct feed *feed, const frailscan_intake *intake, struct rows *rows)
{
    const int32_t *row = NULL;
    frailscan_intake_rows(feed->ctx, intake, &rows->n_read, &rows->n_used, &rows->n_elements, &row);
    rows->file = copy_string(feed->table.text.file);
    rows->noun = line_noun(&feed->table.text);
    rows->line = allocate(rows->n_elements, sizeof *rows->line);
    for (int64_t i = 0; i < rows->n_elements; i++) {
        rows->line[i] = row[i] >= 0 ? feed->table.line[row[i]] : 0;
    }
    rows->n_missing = frailscan_intake_gap_count(intake);
    rows->missing = allocate(rows->n_missing, sizeof *rows->missing);
    for (int64_t i = 0; i < rows->n_missing; i++) {
        const char *column = "";
        frailscan_intake_gap(feed->ctx, intake, i, &column, &rows->missing[i].rows);
        rows->missing[i].column = copy_string(column);
    }
}

/* The library has its own copy by now, and this one would add to the peak of memory. */
static void drop_cells(struct table *table)
{
    for (int32_t i = 0; i < table->n_columns; i++) {
        free(table->columns[i].cells);
        table->columns[i].cells = NULL;
    }
    free(table->text.bytes);
    table->text.bytes = NULL;
}

bool feed_intake(struct feed *feed, frailscan_intake **intake, struct rows *rows,
                 struct failure *failure)
{
    frailscan_context *ctx = feed->ctx;
    frailscan_table *columns = NULL;
    relay_warnings(ctx, feed->map, failure); /* any so far are not about this file */
    bool ok =
        table_load(&feed->table, failure) &&
        check(feed, frailscan_table_new(ctx, feed->kind, feed->table.n_rows, &columns), failure) &&
        fill(feed, columns, failure);
    drop_cells(&feed->table);
    const frailscan_ids *ids = feed->map->matcher;
    ok = ok && check(feed,
                     feed->at_risk != NULL
                         ? frailscan_intake_new_against(ctx, columns, ids, feed->at_risk, intake)
                         : frailscan_intake_new(ctx, columns, ids, intake),
                     failure);
    frailscan_table_free(columns);
    if (ok) {
        note_rows(feed, *intake, rows);
        rows->comma_names = feed->comma_names;
        feed->comma_names = (struct ids){0};
    }
    return ok;
}
