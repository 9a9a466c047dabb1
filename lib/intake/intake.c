#include "intake/intake.h"

#include <string.h>

#include "base/check.h"
#include "data/covariates.h"
#include "intake/life/life.h"
#include "intake/readers.h"

/* Those that no column stands for: entries in a period, competing events, groups and the like. */
enum { MADE_OUTPUTS = 4 };

static frailscan_status read_columns(fs_reading *self)
{
    for (const fs_term *role = FS_TERMS; role < FS_TERMS + FS_N_TERMS; role++) {
        const fs_column *column = fs_column_for(self, role->name);
        if (column != NULL && column->role == role && role->read != NULL && !role->repeats) {
            FS_TRY(role->read(self, column));
        }
    }
    FS_TRY(self->table->kind == FRAILSCAN_TABLE_SURVIVAL ? fs_settle_follow_up(self)
                                                         : FRAILSCAN_OK);
    FS_TRY(fs_turn_into_strata(self));
    for (const fs_column *column = self->columns; column != NULL; column = column->next) {
        if (column->role->repeats && column->role->read != NULL) {
            FS_TRY(column->role->read(self, column));
        }
    }
    return FRAILSCAN_OK;
}

static frailscan_status read_table(fs_reading *self)
{
    static frailscan_status (*const arrange[])(fs_reading *) = {
        [FRAILSCAN_TABLE_SURVIVAL] = fs_arrange_individuals,
        [FRAILSCAN_TABLE_AREAL] = fs_arrange_units,
        [FRAILSCAN_TABLE_CURVES] = fs_arrange_points,
        [FRAILSCAN_TABLE_AT_RISK] = fs_check_populations};
    const frailscan_table *table = self->table;
    frailscan_intake *intake = self->intake;
    if (table->n_rows == 0 && self->ids != NULL) {
        return FS_BAD_DATA(self->ctx, -1, "the table has no rows");
    }
    intake->outputs =
        FS_NEW(&intake->arena, fs_output, table->n_columns + FS_MAX_COVARIATES + MADE_OUTPUTS);
    intake->gaps = FS_NEW(&intake->arena, fs_gap_count, table->n_columns);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    if (table->kind == FRAILSCAN_TABLE_LIFE) {
        return fs_read_life_table(self);
    }
    FS_TRY(fs_prepare_columns(self));
    FS_TRY(fs_classify_events(self));
    FS_TRY(fs_leave_out_gaps(self));
    FS_TRY(read_columns(self));
    return arrange[table->kind](self);
}

static frailscan_status make_intake(frailscan_context *ctx, const frailscan_table *table,
                                    const frailscan_ids *ids, const frailscan_intake *at_risk,
                                    frailscan_intake **intake)
{
    FS_NEED(ctx, table);
    FS_TRY(fs_check_terms(ctx, table, at_risk != NULL));
    fs_arena arena = {0};
    frailscan_intake *self = FS_NEW(&arena, frailscan_intake, 1);
    FS_CHECK_ARENA(ctx, &arena);
    *self = (frailscan_intake){.arena = arena, .kind = table->kind, .n_read = table->n_rows};
    /* To leave out some of those at risk would raise the rate where they live. */
    bool is_strict =
        table->kind == FRAILSCAN_TABLE_AT_RISK || fs_setting_is_on(table, NULL, "strict");
    fs_arena scratch = {0};
    fs_reading reading = {.ctx = ctx,
                          .scratch = &scratch,
                          .table = table,
                          .ids = ids,
                          .at_risk = at_risk,
                          .strict = is_strict,
                          .intake = self};
    frailscan_status status = read_table(&reading);
    fs_arena_free(&scratch);
    if (status == FRAILSCAN_OK) {
        *intake = self;
    } else {
        frailscan_intake_free(self);
    }
    return status;
}

frailscan_status frailscan_intake_new(frailscan_context *ctx, const frailscan_table *table,
                                      const frailscan_ids *ids, frailscan_intake **intake)
{
    FS_ENTER_NEW(ctx, intake);
    return make_intake(ctx, table, ids, NULL, intake);
}

frailscan_status frailscan_intake_new_against(frailscan_context *ctx, const frailscan_table *table,
                                              const frailscan_ids *ids,
                                              const frailscan_intake *at_risk,
                                              frailscan_intake **intake)
{
    FS_ENTER_NEW(ctx, intake);
    FS_NEED(ctx, at_risk);
    FS_NEED(ctx, table);
    if (table->kind == FRAILSCAN_TABLE_SURVIVAL || table->kind == FRAILSCAN_TABLE_LIFE) {
        return at_risk->kind == FRAILSCAN_TABLE_LIFE
                   ? make_intake(ctx, table, ids, at_risk, intake)
                   : FS_BAD_ARGUMENT(ctx,
                                     "for this kind of table, at_risk must be of a life table");
    }
    if (at_risk->kind != FRAILSCAN_TABLE_AT_RISK ||
        (ids != NULL && at_risk->n_units != ids->exact.count)) {
        return FS_BAD_ARGUMENT(ctx, "at_risk must be of a table of those at risk, on the same map");
    }
    return make_intake(ctx, table, ids, at_risk, intake);
}

void frailscan_intake_free(frailscan_intake *intake)
{
    if (intake != NULL) {
        frailscan_areal_free(intake->areal);
        fs_arena_free(&intake->arena);
    }
}

double *fs_output_values(const frailscan_intake *self, const char *role)
{
    for (int32_t j = 0; j < self->n_outputs; j++) {
        if (strcmp(self->outputs[j].role, role) == 0) {
            return self->outputs[j].values;
        }
    }
    return NULL;
}

frailscan_status frailscan_intake_rows(frailscan_context *ctx, const frailscan_intake *intake,
                                       int64_t *n_read, int64_t *n_used, int64_t *n_elements,
                                       const int32_t **row)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, intake);
    FS_GIVE(n_read, intake->n_read);
    FS_GIVE(n_used, intake->n_used);
    FS_GIVE(n_elements, intake->n);
    FS_GIVE(row, intake->row);
    return FRAILSCAN_OK;
}

int64_t frailscan_intake_gap_count(const frailscan_intake *intake)
{
    return intake != NULL ? intake->n_gaps : 0;
}

frailscan_status frailscan_intake_gap(frailscan_context *ctx, const frailscan_intake *intake,
                                      int64_t index, const char **column, int64_t *n_rows)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, intake);
    FS_TRY(fs_check_index(ctx, "gap", index, intake->n_gaps));
    FS_GIVE(column, intake->gaps[index].column);
    FS_GIVE(n_rows, intake->gaps[index].n_rows);
    return FRAILSCAN_OK;
}

int64_t frailscan_intake_column_count(const frailscan_intake *intake)
{
    return intake != NULL ? intake->n_outputs : 0;
}

frailscan_status frailscan_intake_column(frailscan_context *ctx, const frailscan_intake *intake,
                                         int64_t index, const char **role, const char **name,
                                         const double **values)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, intake);
    FS_TRY(fs_check_index(ctx, "column", index, intake->n_outputs));
    FS_GIVE(role, intake->outputs[index].role);
    FS_GIVE(name, intake->outputs[index].name);
    FS_GIVE(values, intake->outputs[index].values);
    return FRAILSCAN_OK;
}
