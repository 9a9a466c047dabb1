/* Strata: each distinct combination of some columns' codes. */
#include <stdlib.h>
#include <string.h>

#include "intake/readers.h"

/* No text has it, and it sorts before all that does. */
static const char SEPARATOR = '\x1f';

static size_t longest_key(const fs_reading *self)
{
    size_t size = 1;
    for (const fs_column *column = self->columns; column != NULL; column = column->next) {
        size_t longest = FS_WHOLE_SIZE;
        for (int32_t i = 0; i < column->n_labels && fs_has_role(column, "strata"); i++) {
            size_t length = strlen(column->labels[i]);
            longest = length > longest ? length : longest;
        }
        size += longest + 1;
    }
    return size;
}

/* 7, 07 and 7.0 are one code, since two tables may come from different programs. */
static void write_key(const fs_reading *self, int32_t row, char *key)
{
    for (const fs_column *column = self->columns; column != NULL; column = column->next) {
        if (fs_has_role(column, "strata")) {
            char buffer[FS_WHOLE_SIZE];
            const char *code = fs_plain_whole(column->labels[column->codes[row]], buffer);
            size_t length = strlen(code);
            memcpy(key, code, length + 1);
            key += length;
            *key++ = SEPARATOR;
        }
    }
    *key = '\0';
}

static int compare_keys(const void *first, const void *second)
{
    return strcmp(*(char *const *)first, *(char *const *)second);
}

/* By their keys, so that the order of the rows does not matter. */
static frailscan_status renumber(fs_reading *self, const fs_names *met, double *values)
{
    frailscan_intake *intake = self->intake;
    char **sorted = FS_COPY(self->scratch, char *, met->count, met->names);
    int32_t *number = FS_NEW(self->scratch, int32_t, met->count);
    intake->strata = fs_names_new(&intake->arena, met->count);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    qsort(sorted, (size_t)met->count, sizeof *sorted, compare_keys);
    for (int32_t g = 0; g < met->count; g++) {
        number[fs_names_find(met, sorted[g])] = fs_names_add(&intake->strata, sorted[g]);
    }
    for (int32_t i = 0; i < intake->n; i++) {
        values[i] = number[(int32_t)values[i]];
    }
    return FRAILSCAN_OK;
}

/* As in: sex "F" and stage "3". */
static frailscan_status name_strata(fs_reading *self, const double *values)
{
    frailscan_intake *intake = self->intake;
    char **names = intake->stratum_names = FS_NEW(&intake->arena, char *, intake->strata.count);
    for (int32_t i = 0; i < intake->n && !intake->arena.failed; i++) {
        char **name = &names[(int32_t)values[i]];
        if (*name == NULL) {
            *name = fs_copy_text(&intake->arena, fs_name_row(self, "strata", intake->row[i]).text);
        }
    }
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    return FRAILSCAN_OK;
}

frailscan_status fs_read_strata(fs_reading *self, const fs_column *column)
{
    frailscan_intake *intake = self->intake;
    if (column != fs_column_for(self, "strata")) {
        return FRAILSCAN_OK;
    }
    double *values = NULL;
    FS_TRY(fs_add_output(self, "strata", "stratum", &values));
    char *key = FS_NEW(self->scratch, char, (int64_t)longest_key(self));
    fs_names met = fs_names_new(self->scratch, intake->n);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (int32_t i = 0; i < intake->n; i++) {
        write_key(self, intake->row[i], key);
        values[i] = fs_names_find(&met, key);
        if (values[i] < 0) {
            char *kept = fs_copy_text(&intake->arena, key);
            FS_CHECK_ARENA(self->ctx, &intake->arena);
            values[i] = fs_names_add(&met, kept);
        }
    }
    FS_TRY(renumber(self, &met, values));
    return intake->kind == FRAILSCAN_TABLE_SURVIVAL ? name_strata(self, values) : FRAILSCAN_OK;
}

/* ---- Categories that were given as covariates ---- */

static bool has_two_codes_in_a_unit(const fs_reading *self, const fs_column *column, int32_t *first)
{
    const frailscan_intake *intake = self->intake;
    memset(first, -1, (size_t)intake->n_units * sizeof *first);
    for (int32_t i = 0; i < intake->n; i++) {
        int32_t *code = &first[intake->unit[i]];
        int32_t own = column->codes[intake->row[i]];
        *code = *code < 0 ? own : *code;
        if (strcmp(column->labels[*code], column->labels[own]) != 0) {
            return true;
        }
    }
    return false;
}

frailscan_status fs_turn_into_strata(fs_reading *self)
{
    int32_t *first = FS_NEW(self->scratch, int32_t, self->intake->n_units);
    FS_CHECK_ARENA(self->ctx, self->scratch);
    bool can_turn = self->intake->kind == FRAILSCAN_TABLE_AREAL && self->at_risk == NULL &&
                    fs_column_for(self, "cases") != NULL;
    for (fs_column *column = self->columns; can_turn && column != NULL; column = column->next) {
        bool is_category = fs_has_role(column, "factors");
        if (fs_has_role(column, "covariates")) {
            FS_TRY(fs_holds_categories(self, column, &is_category));
        }
        if (is_category && has_two_codes_in_a_unit(self, column, first)) {
            column->role = fs_find_term(FRAILSCAN_TABLE_AREAL, "strata");
            fs_warn(self->ctx,
                    "%s differs between the rows of a unit, so it is taken as one of the `strata`, "
                    "and has no coefficient",
                    fs_snippet_of(column->name).text);
        }
    }
    return FRAILSCAN_OK;
}
