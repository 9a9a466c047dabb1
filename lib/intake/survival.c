/* From rows to individuals, and from those to survival data. */
#include <string.h>

#include "data/survival.h"
#include "intake/calendar.h"
#include "intake/readers.h"

enum { MAX_INDIVIDUALS = 50000000 };

static frailscan_status count_individuals(fs_reading *self, const double *count, int32_t *n)
{
    const fs_column *column = fs_column_for(self, "count");
    double total = 0;
    for (int32_t i = 0; i < self->intake->n; i++) {
        total += count[i];
        if (count[i] != floor(count[i])) {
            return FS_BAD_CELL(self, column, self->intake->row[i],
                               "is not a whole number. `count` gives individuals, not weights");
        }
        if (total > MAX_INDIVIDUALS) {
            return FS_BAD_CELL(self, column, self->intake->row[i],
                               "takes the total over the limit of %d individuals. Check `count`",
                               MAX_INDIVIDUALS);
        }
    }
    *n = (int32_t)total;
    return total > 0 ? FRAILSCAN_OK : FS_BAD_DATA(self->ctx, -1, "every `count` is 0");
}

/* A new array with each row's value once for each of its `n` individuals in all. */
static void *repeat(frailscan_intake *intake, const double *count, int32_t n, const void *values,
                    size_t size)
{
    char *repeated = fs_allocate(&intake->arena, n, size);
    char *to = repeated;
    for (int32_t i = 0; repeated != NULL && i < intake->n; i++) {
        for (int32_t left = (int32_t)count[i]; left > 0; left--, to += size) {
            memcpy(to, (const char *)values + i * size, size);
        }
    }
    return repeated;
}

frailscan_status fs_repeat_rows(fs_reading *self)
{
    frailscan_intake *intake = self->intake;
    const double *count = fs_output_values(intake, "count");
    if (count == NULL) {
        return FRAILSCAN_OK;
    }
    int32_t n = 0;
    FS_TRY(count_individuals(self, count, &n));
    int32_t n_outputs = 0;
    for (int32_t j = 0; j < intake->n_outputs; j++) {
        fs_output output = intake->outputs[j];
        if (output.values != count) {
            output.values = repeat(intake, count, n, output.values, sizeof(double));
            intake->outputs[n_outputs++] = output;
        }
    }
    intake->n_outputs = n_outputs;
    intake->row = repeat(intake, count, n, intake->row, sizeof(int32_t));
    intake->unit = repeat(intake, count, n, intake->unit, sizeof(int32_t));
    intake->n = n;
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    return FRAILSCAN_OK;
}

frailscan_status fs_arrange_individuals(fs_reading *self)
{
    FS_TRY(fs_arrange_registry(self));
    FS_TRY(fs_repeat_rows(self));
    return fs_choose_calendar(self, NULL);
}

static frailscan_status make_patients(frailscan_context *ctx, fs_arena *scratch,
                                      const frailscan_intake *intake, frailscan_survival **patients)
{
    const double *status = fs_output_values(intake, "event");
    int32_t *event = FS_TO_FILL(scratch, int32_t, intake->n);
    FS_CHECK_ARENA(ctx, scratch);
    for (int32_t i = 0; i < intake->n; i++) {
        event[i] = (int32_t)status[i];
    }
    FS_TRY(frailscan_survival_new(ctx, intake->n, intake->unit, fs_output_values(intake, "time"),
                                  event, patients));
    (*patients)->rows = fs_left_out_copy(&(*patients)->arena, intake->left_out);
    (*patients)->n_rows_read = intake->n_read;
    (*patients)->n_rows_used = intake->n_used;
    FS_CHECK_ARENA(ctx, &(*patients)->arena);
    FS_TRY(fs_give_registry(ctx, scratch, intake, *patients));
    if (intake->calendar != NULL) {
        const int32_t *days = fs_whole_output(scratch, intake, "date");
        FS_CHECK_ARENA(ctx, scratch);
        FS_TRY(frailscan_survival_set_dates(ctx, *patients, intake->calendar, intake->n, days));
    }
    for (const fs_output *at = intake->outputs; at < intake->outputs + intake->n_outputs; at++) {
        if (strcmp(at->role, "covariates") == 0) {
            FS_TRY(
                frailscan_survival_add_covariate(ctx, *patients, at->name, intake->n, at->values));
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_intake_survival(frailscan_context *ctx, const frailscan_intake *intake,
                                           frailscan_survival **patients)
{
    FS_ENTER_NEW(ctx, patients);
    FS_NEED(ctx, intake);
    if (intake->kind != FRAILSCAN_TABLE_SURVIVAL) {
        return FS_BAD_ARGUMENT(ctx, "the table was not one of survival data");
    }
    fs_arena scratch = {0};
    frailscan_status status = make_patients(ctx, &scratch, intake, patients);
    fs_arena_free(&scratch);
    if (status != FRAILSCAN_OK) {
        frailscan_survival_free(*patients);
        *patients = NULL;
    }
    return status;
}
