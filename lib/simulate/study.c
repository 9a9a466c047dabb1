/* A study's table, and its summaries. */
#include "simulate/study.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/check.h"

static const double NORMAL_97_5 = 1.959963984540054;

frailscan_status frailscan_study_new(frailscan_context *ctx, frailscan_study **study)
{
    FS_ENTER_NEW(ctx, study);
    fs_arena arena = {0};
    frailscan_study *self = FS_NEW(&arena, frailscan_study, 1);
    if (self == NULL) {
        return FS_NO_MEMORY(ctx);
    }
    self->arena = arena;
    *study = self;
    return FRAILSCAN_OK;
}

void frailscan_study_free(frailscan_study *study)
{
    if (study != NULL) {
        fs_arena_free(&study->table_arena);
        fs_arena_free(&study->arena);
    }
}

/* Moves the table to a larger one. The caller frees the old one, which is left in `old`. */
static frailscan_status grow(frailscan_context *ctx, frailscan_study *self, int64_t capacity,
                             fs_arena *old)
{
    fs_arena arena = {0};
    double *table = FS_NEW(&arena, double, (capacity * FS_OUTCOMES));
    if (table == NULL) {
        return FS_NO_MEMORY(ctx);
    }
    if (self->n_rows > 0) {
        memcpy(table, self->table, self->n_rows * FS_OUTCOMES * sizeof *table);
    }
    *old = self->table_arena;
    self->table_arena = arena;
    self->table = table;
    self->capacity = capacity;
    return FRAILSCAN_OK;
}

frailscan_status fs_study_append(frailscan_context *ctx, frailscan_study *self, int64_t n_rows,
                                 const double *rows)
{
    if (n_rows == 0) {
        return FRAILSCAN_OK;
    }
    fs_arena old = {0};
    if (self->n_rows + n_rows > self->capacity) {
        FS_TRY(grow(ctx, self, 2 * self->n_rows + n_rows, &old));
    }
    memcpy(self->table + self->n_rows * FS_OUTCOMES, rows, n_rows * FS_OUTCOMES * sizeof *rows);
    self->n_rows += n_rows;
    fs_arena_free(&old);
    return FRAILSCAN_OK;
}

frailscan_status frailscan_study_table(frailscan_context *ctx, const frailscan_study *study,
                                       int64_t *n_rows, int64_t *n_columns, const double **table)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, study);
    FS_GIVE(n_rows, study->n_rows);
    FS_GIVE(n_columns, FS_OUTCOMES);
    FS_GIVE(table, study->table);
    return FRAILSCAN_OK;
}

static frailscan_status check_row(frailscan_context *ctx, int64_t index, const double *row)
{
    for (int column = 0; column < FS_OUTCOMES; column++) {
        bool is_share = column <= FRAILSCAN_OUTCOME_FAKE_POSITIVE;
        if (is_share ? row[column] < 0 || row[column] > 1 : isinf(row[column])) {
            return FS_BAD_DATA(ctx, index,
                               "row %" PRId64 " of the table has %g in column %d; it must be %s, "
                               "or NaN",
                               index, row[column], column, is_share ? "from 0 to 1" : "finite");
        }
    }
    return FRAILSCAN_OK;
}

frailscan_status frailscan_study_add_table(frailscan_context *ctx, frailscan_study *study,
                                           int64_t n_rows, int64_t n_columns, const double *table)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, study);
    FS_TRY(fs_check_count(ctx, "n_rows", n_rows, 0, FS_MAX_COUNT));
    if (n_columns != FS_OUTCOMES) {
        return FS_BAD_ARGUMENT(ctx,
                               "the table has %" PRId64 " columns, not %d; make it with this "
                               "version of the library",
                               n_columns, FS_OUTCOMES);
    }
    if (n_rows > 0) {
        FS_NEED(ctx, table);
    }
    for (int64_t i = 0; i < n_rows; i++) {
        FS_TRY(check_row(ctx, i, table + i * FS_OUTCOMES));
    }
    return fs_study_append(ctx, study, n_rows, table);
}

/* The sum and the number of the values in each column that are not NaN. */
typedef struct {
    double sums[FS_OUTCOMES], counts[FS_OUTCOMES];
} tally;

static void tally_row(tally *self, const double *row)
{
    for (int column = 0; column < FS_OUTCOMES; column++) {
        if (!isnan(row[column])) {
            self->sums[column] += row[column];
            self->counts[column]++;
        }
    }
}

static double tally_mean(const tally *self, frailscan_outcome column)
{
    return self->counts[column] > 0 ? self->sums[column] / self->counts[column] : NAN;
}

static double tested_p_value(const double *row, frailscan_test test)
{
    double calibrated = row[FRAILSCAN_OUTCOME_P_CALIBRATED];
    return test == FRAILSCAN_TEST_DEFAULT && !isnan(calibrated) ? calibrated
                                                                : row[FRAILSCAN_OUTCOME_P_VALUE];
}

/* The lower end of Wilson's (1927) interval, in a form that is exactly 0 with no successes. */
static double wilson_lower(double successes, double trials)
{
    double z = NORMAL_97_5;
    double spread = z * sqrt(z * z / 4 + successes * (trials - successes) / trials);
    return successes * successes / (trials * (successes + z * z / 2 + spread));
}

frailscan_status frailscan_study_summary(frailscan_context *ctx, const frailscan_study *study,
                                         frailscan_test test, double level,
                                         frailscan_study_value which, double *value)
{
    FS_ENTER(ctx);
    FS_NEED(ctx, study);
    FS_NEED(ctx, value);
    FS_TRY(fs_check_count(ctx, "test", test, 0, FRAILSCAN_TEST_PUBLISHED));
    FS_TRY(fs_check_range(ctx, "level", level, 0, 1));
    FS_TRY(fs_check_count(ctx, "which", which, 0, FRAILSCAN_STUDY_WINDOW_EFFECT));

    tally analysed = {0};
    tally rejected = {0};
    for (int64_t i = 0; i < study->n_rows; i++) {
        const double *row = study->table + i * FS_OUTCOMES;
        if (!isnan(row[FRAILSCAN_OUTCOME_P_VALUE])) {
            tally_row(&analysed, row);
            if (tested_p_value(row, test) <= level) {
                tally_row(&rejected, row);
            }
        }
    }
    double n = analysed.counts[FRAILSCAN_OUTCOME_P_VALUE];
    double rejections = rejected.counts[FRAILSCAN_OUTCOME_P_VALUE];
    const double values[] = {
        [FRAILSCAN_STUDY_DATA_SETS] = n,
        [FRAILSCAN_STUDY_FAILURES] = (double)study->n_rows - n,
        [FRAILSCAN_STUDY_REJECTION_RATE] = n > 0 ? rejections / n : NAN,
        [FRAILSCAN_STUDY_REJECTION_LOWER] = n > 0 ? wilson_lower(rejections, n) : NAN,
        [FRAILSCAN_STUDY_REJECTION_UPPER] = n > 0 ? 1 - wilson_lower(n - rejections, n) : NAN,
        [FRAILSCAN_STUDY_TRUE_POSITIVE] = tally_mean(&rejected, FRAILSCAN_OUTCOME_TRUE_POSITIVE),
        [FRAILSCAN_STUDY_FALSE_POSITIVE] = tally_mean(&rejected, FRAILSCAN_OUTCOME_FALSE_POSITIVE),
        [FRAILSCAN_STUDY_PREDICTIVE_VALUE] =
            tally_mean(&rejected, FRAILSCAN_OUTCOME_PREDICTIVE_VALUE),
        [FRAILSCAN_STUDY_FAKE_POSITIVE] = tally_mean(&rejected, FRAILSCAN_OUTCOME_FAKE_POSITIVE),
        [FRAILSCAN_STUDY_RHO] = tally_mean(&analysed, FRAILSCAN_OUTCOME_RHO),
        [FRAILSCAN_STUDY_WINDOW_EFFECT] = tally_mean(&analysed, FRAILSCAN_OUTCOME_WINDOW_EFFECT),
    };
    *value = values[which];
    return FRAILSCAN_OK;
}
