#include "read/map/point_rows.h"

#include "alloc.h"
#include "read/data/numbers.h"
#include "read/map/id_columns.h"
#include "read/table/labels.h"
#include "text/words.h"

#include <stdlib.h>

/* ---- Ids ---- */

static bool tells_rows_apart(const struct table *table, const struct column *column)
{
    struct ids ids = {0};
    bool apart = true;
    for (int64_t row = 0; apart && row < table->n_rows; row++) {
        const char *id = table_cell(table, column, row);
        apart = id[0] != '\0' && ids_add(&ids, id) == row;
    }
    ids_free(&ids);
    return apart;
}

/* In data, the first column may hold anything. */
static void settle_id(const struct table *table, const struct map_options *options,
                      struct point_columns *columns, struct map *map, struct failure *failure)
{
    if (columns->is_guessed && columns->id != NULL && options->data_columns != NULL &&
        !tells_rows_apart(table, columns->id)) {
        columns->id->picked = false;
        columns->id = NULL;
    }
    map->is_numbered = columns->id == NULL;
    if (columns->id == NULL || columns->id->named) {
        map->id_column = copy_string(columns->id == NULL ? ROW_NUMBERS : columns->id->name);
    }
    if (map->is_numbered && columns->is_guessed) {
        warn_of_numbered_rows(table->text.file, failure);
    }
}

/* ---- Rows ---- */

struct rows_kept {
    int32_t *number; /* of each, among all that the file has */
    int32_t *first;  /* the first row of each unit */
    double *x, *y;
};

static bool is_gap(const struct table *table, const struct column *column, int64_t row)
{
    const char *cell = table_cell(table, column, row);
    return fs_is_missing_word(cell) || table_lists_missing(table, column, cell);
}

/* Some addresses of data could not be placed. Their rows are counted when the data are read. */
static void keep_placed_rows(struct table *table, const struct point_columns *columns, bool is_data,
                             int32_t *number)
{
    int64_t kept = 0;
    for (int64_t row = 0; row < table->n_rows; row++) {
        if (is_data && (is_gap(table, columns->x, row) || is_gap(table, columns->y, row))) {
            continue;
        }
        for (int32_t i = 0; i < table->n_columns; i++) {
            if (table->columns[i].cells != NULL) {
                table->columns[i].cells[kept] = table->columns[i].cells[row];
            }
        }
        table->line[kept] = table->line[row];
        number[kept++] = (int32_t)row + 1;
    }
    table->n_rows = kept;
}

/* Rows of data may share a unit, if they agree on where it is. */
static bool check_id(const struct table *table, const struct column *column, int32_t row,
                     int32_t first, const struct rows_kept *rows, bool is_data,
                     struct failure *failure)
{
    const char *id = table_cell(table, column, row);
    if (id[0] == '\0') {
        return fail_at_cell(table, column, row, failure, "is an empty id. Fill it in");
    }
    if (row == table->n_rows - 1 && fs_compare_folded(id, "total") == 0) {
        return fail_at_cell(table, column, row, failure,
                            "looks like a sum, not a unit. Remove the row");
    }
    if (first < row && !is_data) {
        return fail_at_cell(table, column, row, failure,
                            "is also on line %d. Give each unit one row, or choose the ids with "
                            "--map-id",
                            table->line[first]);
    }
    return (rows->x[row] == rows->x[first] && rows->y[row] == rows->y[first]) ||
           fail_at_cell(table, column, row, failure,
                        "is also on line %d, with other coordinates. Give a --map of the units, or "
                        "make each row a unit with --map-id 0",
                        table->line[first]);
}

static bool add_units(const struct table *table, const struct column *column,
                      const struct rows_kept *rows, bool is_data, struct map *map,
                      struct shapes *shapes, struct failure *failure)
{
    for (int32_t row = 0; row < table->n_rows; row++) {
        char number[16];
        snprintf(number, sizeof number, "%d", rows->number[row]);
        int32_t known = map->ids.count;
        int32_t unit = ids_add(&map->ids, column != NULL ? table_cell(table, column, row) : number);
        if (unit == known) {
            rows->first[unit] = row;
            shapes_begin_ring(shapes, unit);
            shapes_add_point(shapes, rows->x[row], rows->y[row]);
        }
        if (column != NULL &&
            !check_id(table, column, row, rows->first[unit], rows, is_data, failure)) {
            return false;
        }
        map_set_line(map, table->line[row], unit);
    }
    return true;
}

/* ---- The other columns ---- */

static void peek_at_others(struct table *table, const struct map_options *options, bool is_guessed)
{
    for (int32_t i = 0; i < table->n_columns; i++) {
        struct column *column = &table->columns[i];
        column->peeked = column->named && !column->picked &&
                         ((is_guessed && options->data_columns == NULL) ||
                          (options->alias_column != NULL &&
                           fs_compare_folded(column->name, options->alias_column) == 0));
    }
}

struct view {
    const struct table *table;
    int32_t *columns;
};

static struct attribute cell_value(void *source, int32_t row, int32_t column)
{
    const struct view *view = source;
    const char *cell = table_cell(view->table, &view->table->columns[view->columns[column]], row);
    return (struct attribute){.text = copy_string(cell)};
}

static void compare_with_others(const struct table *table, const struct point_columns *columns,
                                const struct map_options *options, const int32_t *first_rows,
                                struct map *map, struct failure *failure)
{
    char **names = allocate(table->n_columns, sizeof *names);
    struct view view = {table, allocate(table->n_columns, sizeof *view.columns)};
    struct layer layer = {
        .file = table->text.file, .columns = names, .source = &view, .value = cell_value};
    int32_t id = -1;
    for (int32_t i = 0; i < table->n_columns; i++) {
        const struct column *column = &table->columns[i];
        id = column == columns->id ? layer.n_columns : id;
        if (column->peeked || column == columns->id) {
            view.columns[layer.n_columns] = i;
            names[layer.n_columns++] = column->name;
        }
    }
    if (columns->is_guessed && id >= 0) {
        warn_of_guessed_ids(&layer, id, false, first_rows, map, failure);
    }
    find_aliases(&layer, options->alias_column, first_rows, map);
    free(names);
    free(view.columns);
}

/* ---- The table ---- */

static bool read_rows(struct table *table, const struct map_options *options,
                      struct point_columns *columns, const struct rows_kept *rows, struct map *map,
                      struct shapes *shapes, struct failure *failure)
{
    bool is_data = options->data_columns != NULL;
    int64_t n_rows = table->n_rows;
    keep_placed_rows(table, columns, is_data, rows->number);
    if (table->n_rows == 0) {
        return fail_data(failure, "%s has no row with both coordinates", table->text.file);
    }
    settle_id(table, options, columns, map, failure);
    if (is_data && (map->is_numbered || map->id_column == NULL || table->n_rows < n_rows)) {
        map_expect_lines(map, table->line[table->n_rows - 1]);
    }
    struct column *id = columns->id;
    if (id != NULL) {
        id->picked = false; /* NA may be an id */
    }
    if (!table_refuse_gaps(table, failure) ||
        !column_numbers(table, columns->x, rows->x, failure) ||
        !column_numbers(table, columns->y, rows->y, failure) ||
        !add_units(table, id, rows, is_data, map, shapes, failure)) {
        return false;
    }
    if (id != NULL) {
        list_row_labels(table, id, &map->labels);
    }
    compare_with_others(table, columns, options, rows->first, map, failure);
    return true;
}

bool load_points(struct table *table, const struct map_options *options,
                 struct point_columns *columns, struct map *map, struct shapes *shapes,
                 struct failure *failure)
{
    peek_at_others(table, options, columns->is_guessed);
    if (!table_load(table, failure)) {
        return false;
    }
    int64_t n = table->n_rows;
    struct rows_kept rows = {allocate(n, sizeof *rows.number), allocate(n, sizeof *rows.first),
                             allocate(n, sizeof *rows.x), allocate(n, sizeof *rows.y)};
    bool ok = read_rows(table, options, columns, &rows, map, shapes, failure);
    free(rows.number);
    free(rows.first);
    free(rows.x);
    free(rows.y);
    return ok;
}
