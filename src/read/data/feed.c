#include "read/data/feed.h"

#include "alloc.h"
#include "read/data/numbers.h"
#include "read/table/places.h"
#include "read/words.h"
#include "text/print.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool check(const struct feed *feed, frailscan_status status)
{
    return check_status(feed->reader->ctx, status, feed->reader->failure);
}

bool feed_describe(const struct feed *feed, const char *column, const char *fact, const char *value)
{
    const struct reader *reader = feed->reader;
    return value == NULL ||
           check(feed, frailscan_analysis_describe(reader->ctx, reader->analysis, feed->key, column,
                                                   fact, value));
}

void feed_free(struct feed *feed)
{
    for (int32_t i = 0; i < feed->n_roles; i++) {
        free(feed->roles[i]);
    }
    free((void *)feed->roles);
    free((void *)feed->columns);
    table_free(&feed->table);
}

/* ---- Choosing ---- */

static bool describe_rows(const struct feed *feed)
{
    const struct table *table = &feed->table;
    bool has_header_row = table->layout.has_header && table->text.form != TEXT_RECORDS;
    return feed_describe(feed, NULL, "name", table->text.file) &&
           feed_describe(feed, NULL, "row_noun", line_noun(&table->text)) &&
           feed_describe(feed, NULL, "header_row",
                         has_header_row ? fs_show("%d", table->layout.first_line).text : NULL);
}

/* Data that the map was made of may need no ids: their lines tell their units. */
static bool goes_by_line(const struct feed *feed)
{
    const struct map *map = feed->reader->map;
    const char *unit = setting_of(feed->reader, "unit");
    return strcmp(feed->key, "data") == 0 && map->unit_of_line != NULL &&
           (unit == NULL ||
            (map->id_column != NULL && fs_compare_folded(unit, map->id_column) == 0));
}

/* A labelled column of the data shows its codes or its labels, as its own role requires. */
static void take_role(struct feed *feed, struct column *column, const char *role)
{
    feed->roles[feed->n_roles] = copy_string(role);
    if (strcmp(feed->key, "data") == 0 && fs_find_choice("date|age|life_table_by", role) < 0) {
        column->role = feed->roles[feed->n_roles];
    }
    if (strcmp(role, "unit") == 0) {
        column->map = feed->reader->map;
        column->never_gaps = &column->map->ids;
    }
    column->picked = true;
    feed->columns[feed->n_roles++] = column;
}

bool feed_choose(struct feed *feed)
{
    const struct reader *reader = feed->reader;
    struct table *table = &feed->table;
    bool adds_places = goes_by_line(feed);
    int32_t n = table->n_columns + adds_places;
    if (adds_places) {
        table_pick_places(table, reader->map);
    }
    const char **names = allocate(n, sizeof *names);
    for (int32_t i = 0; i < n; i++) {
        names[i] = table->columns[i].named ? table->columns[i].name : NULL;
    }
    int64_t n_roles = 0;
    const int32_t *columns = NULL;
    const char *const *roles = NULL;
    bool ok = describe_rows(feed) &&
              feed_describe(feed, NULL, "unit", adds_places ? fs_show("%d", n).text : NULL) &&
              check(feed, frailscan_analysis_choose(reader->ctx, reader->analysis, feed->key, n,
                                                    names, &n_roles, &columns, &roles));
    free((void *)names);
    feed->roles = allocate(n_roles, sizeof *feed->roles);
    feed->columns = allocate(n_roles, sizeof(struct column *));
    for (int64_t i = 0; i < n_roles; i++) {
        take_role(feed, &table->columns[columns[i]], roles[i]);
    }
    return ok;
}

/* ---- Sending ---- */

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

/* A column is read as numbers or counts only if none of its roles takes codes or dates. */
static frailscan_term form_of(const struct feed *feed, const struct column *column)
{
    frailscan_term form = FRAILSCAN_TERM_NUMBERS;
    for (int32_t i = 0; i < feed->n_roles; i++) {
        frailscan_term own = frailscan_table_term(FRAILSCAN_TABLE_SURVIVAL, feed->roles[i]);
        own = own != FRAILSCAN_TERM_NONE
                  ? own
                  : frailscan_table_term(FRAILSCAN_TABLE_AREAL, feed->roles[i]);
        if (feed->columns[i] == column && own != FRAILSCAN_TERM_NUMBERS) {
            form = own == FRAILSCAN_TERM_COUNTS && form != FRAILSCAN_TERM_CODES
                       ? own
                       : FRAILSCAN_TERM_CODES;
        }
    }
    return form;
}

static bool read_numbers(const struct feed *feed, const struct column *column, bool are_counts,
                         struct values *values, int64_t *n_numbers)
{
    const struct table *table = &feed->table;
    struct ids items = {0}, missing = {0};
    split_list(table->format.missing, &items);
    for (int32_t i = 0; i < items.count; i++) {
        const char *code = fs_missing_code_for(items.names[i], column->name,
                                               (int32_t)(column - table->columns + 1));
        if (code != NULL) {
            ids_add(&missing, code);
        }
    }
    values->numbers = allocate(table->n_rows, sizeof *values->numbers);
    bool ok = find_numbers(table, column, &(struct numbers_wanted){are_counts, &missing},
                           values->numbers, n_numbers, feed->reader->failure);
    if (*n_numbers == 0) {
        free(values->numbers);
        values->numbers = NULL;
    }
    ids_free(&items);
    ids_free(&missing);
    return ok;
}

static bool send_column(const struct feed *feed, const struct column *column)
{
    const struct reader *reader = feed->reader;
    const struct table *table = &feed->table;
    frailscan_term form = form_of(feed, column);
    struct values values = {0};
    int64_t n_numbers = 0;
    bool ok = form == FRAILSCAN_TERM_CODES ||
              read_numbers(feed, column, form == FRAILSCAN_TERM_COUNTS, &values, &n_numbers);
    if (ok && n_numbers < table->n_rows) {
        add_labels(table, column, &values);
    }
    ok = ok &&
         check(feed, frailscan_analysis_add_column(reader->ctx, reader->analysis, feed->key,
                                                   column->name, table->n_rows, values.numbers,
                                                   values.codes, values.labels.count,
                                                   (const char *const *)values.labels.names)) &&
         feed_describe(feed, column->name, "ordered", column->levels.count > 0 ? "yes" : NULL);
    free(values.numbers);
    free(values.codes);
    ids_free(&values.labels);
    return ok;
}

/* Most files have a row on every line, and then the first says it all. */
static bool send_lines(const struct feed *feed)
{
    const struct table *table = &feed->table;
    int64_t n = table->n_rows;
    if (table->line[n - 1] - table->line[0] == n - 1) {
        return feed_describe(feed, NULL, "first_row", fs_show("%d", table->line[0]).text);
    }
    double *lines = allocate(n, sizeof *lines);
    for (int64_t row = 0; row < n; row++) {
        lines[row] = table->line[row];
    }
    frailscan_status status = frailscan_analysis_add_numbers(
        feed->reader->ctx, feed->reader->analysis, feed->key, NULL, n, lines);
    free(lines);
    return check(feed, status);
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

bool feed_send(struct feed *feed)
{
    struct table *table = &feed->table;
    bool ok = table_load(table, feed->reader->failure);
    for (int32_t i = 0; ok && i < table->n_columns; i++) {
        ok = !table->columns[i].picked || send_column(feed, &table->columns[i]);
    }
    drop_cells(table);
    return ok && send_lines(feed) &&
           feed_describe(feed, NULL, "epoch", table->text.counts_from_1904 ? "1904" : NULL);
}
