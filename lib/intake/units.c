/* The column of units. */
#include "intake/readers.h"

static frailscan_status refuse_id(fs_reading *self, const fs_column *column, const fs_uses *uses,
                                  const int32_t *unit, int32_t first)
{
    fs_names unknown = fs_names_new(self->scratch, uses->count);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < uses->count && unit[first] == FS_UNKNOWN_ID; i++) {
        int32_t label = uses->label[i];
        if (unit[label] == FS_UNKNOWN_ID) {
            fs_names_add(&unknown, column->labels[label]);
        }
    }
    int64_t n_rows = 0;
    for (int32_t i = 0; i < self->intake->n && unknown.count > 0; i++) {
        n_rows += unit[column->codes[self->intake->row[i]]] == FS_UNKNOWN_ID;
    }
    return FS_BAD_CELL(self, column, uses->first_row[first], "%s",
                       fs_complain_of_ids(self->ids, unknown.count, unknown.names, n_rows).text);
}

/* A typed table's owner has had the chance to read thousands, so its 1.000 is taken for 1. */
static int32_t find_unit(fs_reading *self, const fs_column *column, const char *id, int32_t row)
{
    bool is_doubtful = false;
    int32_t unit = fs_find_id(self->ids, id, &is_doubtful);
    if (!is_doubtful) {
        return unit;
    }
    if (!fs_setting_is_on(self->table, column, "typed")) {
        return FS_AMBIGUOUS_ID;
    }
    fs_warn_of_cell(self, column, row,
                    "is taken for the unit \"%s\". If its point sets off thousands, take it out",
                    fs_snippet_of(self->ids->exact.names[unit]).text);
    return unit;
}

/* A row whose id is itself missing, or is not on the map, counts nowhere. */
static frailscan_status place_rows_left_out(fs_reading *self, const fs_column *column)
{
    frailscan_intake *intake = self->intake;
    fs_left_out rows = {intake->n_units, FS_NEW(&intake->arena, int32_t, intake->n_units),
                        FS_NEW(&intake->arena, int32_t, intake->n_units)};
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    for (int32_t row = 0, i = 0; row < intake->n_read; row++) {
        if (i < intake->n && intake->row[i] == row) {
            rows.read[intake->unit[i++]]++;
            continue;
        }
        int32_t label = fs_code_at(column, row);
        bool is_doubtful = false;
        int32_t unit = label >= 0 ? fs_find_id(self->ids, column->labels[label], &is_doubtful) : -1;
        if (unit >= 0) {
            rows.read[unit]++;
            rows.left_out[unit]++;
        }
    }
    intake->left_out = rows;
    return FRAILSCAN_OK;
}

frailscan_status fs_read_units(fs_reading *self, const fs_column *column)
{
    frailscan_intake *intake = self->intake;
    fs_uses uses;
    FS_TRY(fs_find_uses(self, column, &uses));
    int32_t *unit = FS_NEW(self->scratch, int32_t, column->n_labels);
    fs_names seen = fs_names_new(self->scratch, self->ids == NULL ? uses.count : 0);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    int32_t unmatched = -1;
    for (int32_t i = 0; i < uses.count; i++) {
        int32_t label = uses.label[i];
        char *id = column->labels[label];
        unit[label] = self->ids ? find_unit(self, column, id, uses.first_row[label])
                                : fs_names_add(&seen, id);
        unmatched = unmatched < 0 && unit[label] < 0 ? label : unmatched;
    }
    if (unmatched >= 0) {
        return refuse_id(self, column, &uses, unit, unmatched);
    }
    intake->n_units = self->ids != NULL ? self->ids->exact.count : seen.count;
    intake->unit = FS_TO_FILL(&intake->arena, int32_t, intake->n);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    for (int32_t i = 0; i < intake->n; i++) {
        intake->unit[i] = unit[column->codes[intake->row[i]]];
    }
    return self->ids != NULL && intake->n < intake->n_read ? place_rows_left_out(self, column)
                                                           : FRAILSCAN_OK;
}

frailscan_status fs_find_absent_units(fs_reading *self, int32_t *count, struct fs_excerpt *names)
{
    const frailscan_intake *intake = self->intake;
    char **absent = FS_COPY(self->scratch, char *, intake->n_units, self->ids->exact.names);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < intake->n; i++) {
        absent[intake->unit[i]] = NULL;
    }
    *count = 0;
    for (int32_t unit = 0; unit < intake->n_units; unit++) {
        if (absent[unit] != NULL) {
            absent[(*count)++] = absent[unit];
        }
    }
    *names = fs_excerpt_of(absent, *count, 5);
    return FRAILSCAN_OK;
}
