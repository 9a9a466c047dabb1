#include "read/data.h"

#include "alloc.h"
#include "read/date.h"
#include "read/number.h"
#include "read/values.h"

#include <stdlib.h>

struct columns {
    struct column *unit, *time, *value;
};

static bool pick_columns(struct table *table, const struct map *map, struct columns *columns,
                         struct failure *failure)
{
    bool named = table->layout.has_header;
    return pick_units(table, NULL, named ? NULL : "1", map, &columns->unit, failure) &&
           table_pick(table, NULL, named ? "time" : "2", &columns->time, failure) &&
           table_pick(table, NULL, named ? "value" : "3", &columns->value, failure);
}

static bool refuse_dates(const struct table *table, const struct column *time,
                         struct failure *failure)
{
    for (int64_t row = 0; row < table->n_rows; row++) {
        const char *cell = table_cell(table, time, row);
        double value = 0;
        if (number_marks(cell, &value) == 0 &&
            (parse_date(cell, DATE_DMY, &value) || parse_date(cell, DATE_MDY, &value))) {
            return fail_at_cell(table, time, row, failure,
                                "is a date, but a curve's times must be numbers. Give the days or "
                                "years since a fixed date");
        }
    }
    return true;
}

static bool make_curves(frailscan_context *ctx, const struct table *table,
                        const struct columns *columns, const struct map *map,
                        frailscan_curves **curves, const struct rows *rows, struct failure *failure)
{
    int64_t n = table->n_rows;
    int32_t *unit = allocate(n, sizeof *unit);
    double *time = allocate(n, sizeof *time);
    double *value = allocate(n, sizeof *value);
    bool ok = column_units(table, columns->unit, map, unit, failure) &&
              refuse_dates(table, columns->time, failure) &&
              column_numbers(table, columns->time, time, failure) &&
              column_numbers(table, columns->value, value, failure) &&
              check_every_unit(table, map, unit, "curve", failure);
    if (ok) {
        frailscan_status status =
            frailscan_curves_new(ctx, map->ids.count, n, unit, time, value, curves);
        ok = check_status_in_rows(ctx, status, rows, failure);
    }
    free(unit);
    free(time);
    free(value);
    return ok;
}

bool read_curves(frailscan_context *ctx, const char *path, const struct file_format *format,
                 const struct map *map, frailscan_curves **curves, struct rows *rows,
                 struct failure *failure)
{
    struct table table;
    struct columns columns = {0};
    *curves = NULL;
    *rows = (struct rows){0};
    bool ok = table_open(path, format, "unit,time,value", &table, failure) &&
              pick_columns(&table, map, &columns, failure) && table_load(&table, failure) &&
              table_drop_gaps(&table, rows, failure) &&
              make_curves(ctx, &table, &columns, map, curves, rows, failure);
    table_free(&table);
    return ok;
}
