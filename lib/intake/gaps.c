/* Missing values, and the rows that are left out for them. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "intake/readers.h"
#include "text/date.h"
#include "text/number.h"

typedef enum {
    VALUE,
    BLANK, /* nothing at all */
    WORD,  /* such as NA */
    LISTED /* in the setting missing */
} cell_kind;

/* Tells a column's gaps from its values. */
typedef struct {
    const fs_column *column;
    uint8_t *label_kind;
    int32_t n_numbers;
    double *numbers; /* that are listed */
    bool may_have_gaps;
} sieve;

static inline cell_kind kind_at(const sieve *self, int32_t row)
{
    int32_t label = fs_code_at(self->column, row);
    if (label >= 0) {
        return self->label_kind[label];
    }
    double number = fs_number_at(self->column, row);
    for (int32_t i = 0; i < self->n_numbers; i++) {
        if (number == self->numbers[i]) {
            return LISTED;
        }
    }
    return isnan(number) ? BLANK : VALUE;
}

/* Whatever the map has is an id. With no map yet, only a code for that very column is not. */
static cell_kind classify_label(const fs_reading *self, const fs_column *column, bool of_ids,
                                const char *label)
{
    if (of_ids && self->ids != NULL && fs_names_find(&self->ids->exact, label) >= 0) {
        return VALUE;
    }
    for (const fs_setting *at = NULL; (at = fs_next_setting(self->table, column, "missing", at));) {
        if (fs_is_missing_code(at->value, label) && (!of_ids || self->ids || at->column != NULL)) {
            return LISTED;
        }
    }
    if (label[0] == '\0') {
        return BLANK;
    }
    if (!fs_is_missing_word(label)) {
        return VALUE;
    }
    bool may_be_name =
        of_ids ? self->strict || self->ids == NULL : self->strict && fs_has_role(column, "factors");
    return may_be_name ? VALUE : WORD;
}

static bool parse_code(const fs_reading *self, const fs_column *column, const char *code,
                       double *number)
{
    return fs_is_calendar(self, column) ? fs_parse_date(code, FS_DATE_YMD, number)
                                        : fs_parse_number(code, FS_MARK_POINT, number);
}

static frailscan_status make_sieve(fs_reading *self, const fs_column *column, sieve *made)
{
    const frailscan_table *table = self->table;
    int32_t n_codes = 0;
    for (const fs_setting *at = NULL; (at = fs_next_setting(table, column, "missing", at));) {
        n_codes++;
    }
    *made = (sieve){.column = column,
                    .label_kind = FS_NEW(self->scratch, uint8_t, column->n_labels),
                    .numbers = FS_NEW(self->scratch, double, n_codes),
                    .may_have_gaps = column->has_blank || (n_codes > 0 && column->numbers != NULL)};
    FS_CHECK_ARENA(self->ctx, self->scratch);
    for (const fs_setting *at = NULL; (at = fs_next_setting(table, column, "missing", at));) {
        made->n_numbers += parse_code(self, column, at->value, &made->numbers[made->n_numbers]);
    }
    const fs_column *units = fs_column_for(self, "unit");
    bool of_ids = units != NULL && strcmp(column->name, units->name) == 0;
    for (int32_t i = 0; i < column->n_labels; i++) {
        made->label_kind[i] = (uint8_t)classify_label(self, column, of_ids, column->labels[i]);
        made->may_have_gaps |= made->label_kind[i] != VALUE;
    }
    return FRAILSCAN_OK;
}

/* ---- Who is left out ---- */

typedef struct {
    fs_reading *reading;
    bool *dropped;  /* of each row */
    sieve statuses; /* of survival data */
} sifting;

/* 1 for an event of either kind, 0 for censoring, and -1 if it is not known. */
static int status_at(const sifting *self, int32_t row)
{
    const sieve *statuses = &self->statuses;
    bool is_known = statuses->label_kind != NULL && kind_at(statuses, row) == VALUE;
    int status = is_known ? self->reading->status[statuses->column->codes[row]] : -1;
    return status == FS_COMPETING_STATUS ? 1 : status;
}

static frailscan_status refuse_gap(const sifting *self, const sieve *gaps, int32_t first)
{
    const fs_reading *reading = self->reading;
    const fs_column *column = gaps->column;
    /* A row that is dropped from those at risk leaves a hole in what the cases are set against. */
    bool is_needed = reading->table->kind == FRAILSCAN_TABLE_AT_RISK;
    const char *mend = is_needed ? "Fill in such rows" : "Fill in or drop such rows";
    const char *other_way = "";
    if (fs_has_role(column, "end") && status_at(self, first) == 0) {
        other_way = ". For those still alive, give the study's last day as `closing_date`";
    } else if (kind_at(gaps, first) == WORD && !is_needed) {
        other_way = fs_has_role(column, "covariates")
                        ? ", list it in `missing`, or name the column in `factors`"
                        : ", or list it in `missing`";
    }
    if (kind_at(gaps, first) == WORD) {
        return FS_BAD_CELL(reading, column, first, "looks like a missing value. %s%s", mend,
                           other_way);
    }
    int64_t count = 0;
    for (int32_t row = first; row < reading->table->n_rows; row++) {
        count += kind_at(gaps, row) == BLANK;
    }
    return FS_BAD_DATA(reading->ctx, first, "%s is missing in `row %d` (%" PRId64 " in all). %s%s",
                       fs_snippet_of(column->name).text, first, count, mend, other_way);
}

/* A column with two roles is counted once. */
static frailscan_status record_gaps(fs_reading *self, const fs_column *column, int64_t count)
{
    frailscan_intake *intake = self->intake;
    for (int32_t i = 0; i < intake->n_gaps; i++) {
        if (strcmp(intake->gaps[i].column, column->name) == 0) {
            return FRAILSCAN_OK;
        }
    }
    const char *name = fs_copy_text(&intake->arena, column->name);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    intake->gaps[intake->n_gaps++] = (fs_gap_count){name, count};
    return FRAILSCAN_OK;
}

static frailscan_status sift_column(sifting *self, const fs_column *column)
{
    fs_reading *reading = self->reading;
    sieve gaps;
    FS_TRY(make_sieve(reading, column, &gaps));
    bool can_close = reading->is_open != NULL && fs_has_role(column, "end");
    int64_t count = 0;
    for (int32_t row = 0, n_rows = reading->table->n_rows; gaps.may_have_gaps && row < n_rows;
         row++) {
        cell_kind kind = kind_at(&gaps, row);
        if (kind == VALUE) {
            continue;
        }
        if (can_close && status_at(self, row) == 0) {
            reading->is_open[row] = true;
        } else if (reading->strict && kind != LISTED) {
            return refuse_gap(self, &gaps, row);
        } else {
            self->dropped[row] = true;
            count++;
        }
    }
    return count > 0 ? record_gaps(reading, column, count) : FRAILSCAN_OK;
}

/* ---- What the user is told ---- */

static frailscan_status report_gaps(const sifting *self)
{
    frailscan_context *ctx = self->reading->ctx;
    const frailscan_intake *intake = self->reading->intake;
    char counts[FS_MESSAGE_SIZE / 2] = "";
    size_t used = 0;
    for (int32_t i = 0; i < intake->n_gaps && used < sizeof counts; i++) {
        used += (size_t)snprintf(counts + used, sizeof counts - used, "%s%s: %" PRId64,
                                 i > 0 ? ", " : "", fs_snippet_of(intake->gaps[i].column).text,
                                 intake->gaps[i].n_rows);
    }
    if (intake->n_used == 0) {
        return FS_BAD_DATA(ctx, -1, "every row has a missing value (%s)", counts);
    }
    int32_t first = 0;
    while (!self->dropped[first]) {
        first++;
    }
    fs_warn(ctx, "left out %d of %d rows for missing values (%s), the first on `row %d`",
            intake->n_read - intake->n_used, intake->n_read, counts, first);
    return FRAILSCAN_OK;
}

/* Whether `k` of `n` is beyond chance at the 1% level, where the share is otherwise `share`: by
 * Chernoff's bound on the binomial tail, exp(-n KL). */
static bool is_beyond_chance(double k, double n, double share)
{
    double divergence = k * log(k / (n * share));
    divergence += k < n ? (n - k) * log((n - k) / (n * (1 - share))) : 0;
    return k > n * share && divergence > log(100);
}

static bool lacks_ends(const fs_reading *self)
{
    const fs_column *end = fs_column_for(self, "end");
    for (int32_t i = 0; end != NULL && i < self->intake->n_gaps; i++) {
        if (strcmp(self->intake->gaps[i].column, end->name) == 0) {
            return true;
        }
    }
    return false;
}

/* Leaving out the living, or the dead, biases survival, and not alike in every place. */
static void warn_of_lopsided_gaps(const sifting *self)
{
    enum { FEWEST_ROWS = 3 };
    const double nearly_all = 0.9;
    const fs_reading *reading = self->reading;
    double counts[2][2] = {{0}}; /* by whether dropped, and by status */
    for (int32_t row = 0; row < reading->table->n_rows; row++) {
        int status = status_at(self, row);
        if (status >= 0) {
            counts[self->dropped[row]][status]++;
        }
    }
    int status = counts[1][1] > counts[1][0];
    double k = counts[1][status];
    double n = counts[1][0] + counts[1][1];
    double kept = counts[0][0] + counts[0][1];
    if (n < FEWEST_ROWS || k < nearly_all * n || kept == 0) {
        return;
    }
    double share = counts[0][status] / kept;
    bool still_alive = status == 0 && reading->is_open == NULL && lacks_ends(reading);
    if (still_alive || is_beyond_chance(k, n, share)) {
        fs_warn(reading->ctx,
                "%.0f of the %.0f rows left out with a known status are %s, against %.0f%% of "
                "those kept, so survival will look too %s. %s",
                k, n, status == 0 ? "censored" : "events", 100 * share,
                status == 0 ? "short" : "long",
                still_alive ? "If those with no end were alive when the study closed, give that "
                              "day as `closing_date`"
                            : "Fill in their missing values if you can");
    }
}

frailscan_status fs_leave_out_gaps(fs_reading *self)
{
    frailscan_intake *intake = self->intake;
    int32_t n_rows = self->table->n_rows;
    sifting sift = {self, FS_NEW(self->scratch, bool, n_rows), {0}};
    if (fs_setting_value(self->table, NULL, "closing_date") != NULL) {
        self->is_open = FS_NEW(self->scratch, bool, n_rows);
    }
    FS_CHECK_ARENA(self->ctx, self->scratch);
    const fs_column *statuses = fs_status_column(self);
    FS_TRY(statuses != NULL ? make_sieve(self, statuses, &sift.statuses) : FRAILSCAN_OK);
    for (const fs_column *column = self->columns; column != NULL; column = column->next) {
        FS_TRY(sift_column(&sift, column));
    }
    int32_t *kept = intake->row = FS_TO_FILL(&intake->arena, int32_t, n_rows);
    FS_CHECK_ARENA(self->ctx, &intake->arena);
    bool has_gaps = intake->n_gaps > 0;
    for (int32_t row = 0; row < n_rows; row++) {
        *kept = row;
        kept += !has_gaps || !sift.dropped[row];
    }
    intake->n = intake->n_used = (int32_t)(kept - intake->row);
    if (intake->n_used == n_rows) {
        return FRAILSCAN_OK;
    }
    FS_TRY(report_gaps(&sift));
    if (statuses != NULL) {
        warn_of_lopsided_gaps(&sift);
    }
    return FRAILSCAN_OK;
}
