/* Registries write "unknown" as 9, 99, 9999, 999.9, 998, 888, -1 or -99. Taken for numbers, these
 * mislead a scan. A value draws a warning if it looks like such a code and also stands apart, so
 * that data which are merely skewed draw none. */
#include "intake/readers.h"
#include "text/number.h"

enum { MAX_SUSPECTS = 32 };

static const double LARGEST = 1e12;

typedef struct {
    double value;
    int32_t first; /* element */
    int32_t count;
} suspect;

typedef struct {
    int32_t n_suspects;
    suspect suspects[MAX_SUSPECTS];
    double lowest, highest; /* of the other values */
} census;

/* The least number of nines alone that `size` does not pass by as much as 1. */
static double nines_for(double size)
{
    double power = 10;
    while (power <= size && power < LARGEST) {
        power *= 10;
    }
    return power - 1;
}

static bool looks_like_code(double value)
{
    double size = fabs(value);
    double nines = nines_for(size);
    double below = nines - size;
    if (below < 0) {
        return nines > 9 && (fabs(below + 0.9) < 1e-5 || fabs(below + 0.99) < 1e-5);
    }
    if (nines == 9) {
        return size == 9 || value == -1 || value == -7 || value == -8;
    }
    return below == 0 || below == 1 || below == 2 || 9 * size == 8 * nines || 9 * size == 7 * nines;
}

static void note_suspect(census *self, double value, int32_t element)
{
    int32_t i = 0;
    while (i < self->n_suspects && self->suspects[i].value != value) {
        i++;
    }
    if (i < self->n_suspects) {
        self->suspects[i].count++;
    } else if (i < MAX_SUSPECTS) {
        self->suspects[self->n_suspects++] = (suspect){value, element, 1};
    }
}

/* A quick test that every code passes and few other values do: the low bits of the whole part. */
enum { N_MARKS = 4096 };

static uint64_t mark_of(double value)
{
    return fabs(value) < LARGEST ? (uint64_t)(int64_t)value % N_MARKS : 0;
}

static void mark_codes(bool marked[N_MARKS])
{
    marked[mark_of(-1)] = true;
    for (int64_t ones = 1; (double)ones < LARGEST; ones = 10 * ones + 1) {
        const int64_t codes[] = {9 * ones, 9 * ones - 1, 9 * ones - 2, 8 * ones, 7 * ones};
        for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
            marked[mark_of((double)codes[i])] = marked[mark_of(-(double)codes[i])] = true;
        }
    }
}

static void take_census(census *self, int32_t n, const double *values)
{
    bool marked[N_MARKS] = {false};
    mark_codes(marked);
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (int32_t i = 0; i < n; i++) {
        double value = values[i];
        if (marked[mark_of(value)] && looks_like_code(value)) {
            note_suspect(self, value, i);
        } else if (value < lowest || value > highest) {
            lowest = fmin(lowest, value);
            highest = fmax(highest, value);
        }
    }
    self->lowest = lowest;
    self->highest = highest;
}

/* Further from all the others than they are from each other, and by a quarter of its own size; or
 * the only kind of negative value. Small codes are ordinary numbers too, so they need more: -1 may
 * be the foot of a short scale. */
static bool is_far_out(const census *self, const suspect *code, bool of_counts)
{
    double range = self->highest - self->lowest;
    double gap = fmax(code->value - self->highest, self->lowest - code->value);
    bool is_apart = gap > fmax(range, fabs(code->value) / 4);
    bool lone_negative = code->value < 0 && self->lowest >= 0;
    if (fabs(code->value) >= (of_counts ? 999 : 99) - 2) {
        return is_apart || lone_negative;
    }
    return !of_counts && code->count > 1 && range > 0 &&
           (is_apart || (lone_negative && (code->value < -1 || self->highest >= 10)));
}

/* Nines alone, on far more rows than the whole numbers around them are on average. Whatever the
 * mean of a Poisson count, it passes 5 times that plus 5 with a chance below 1 in 10,000. Beyond
 * all the other values, two rows are enough. */
static bool is_spike(const census *self, const suspect *code, int32_t n, const double *values)
{
    if (code->value < 99 || code->value != nines_for(code->value) || code->count < 2) {
        return false;
    }
    double reach = fmax(3, 0.02 * code->value);
    if (code->value >= 999 && code->value - reach > self->highest) {
        return true;
    }
    double near = -code->count;
    for (int32_t i = 0; i < n; i++) {
        near += fabs(values[i] - code->value) <= reach;
    }
    return code->count > 5 * near / (2 * reach) + 5;
}

void fs_warn_of_unknown_codes(fs_reading *self, const fs_column *column, const double *values)
{
    int32_t n = self->intake->n;
    bool of_counts = column->role->form == FRAILSCAN_TERM_COUNTS;
    census seen = {0};
    take_census(&seen, n, values);
    for (int32_t i = 0; i < seen.n_suspects && seen.lowest <= seen.highest; i++) {
        const suspect *code = &seen.suspects[i];
        if (is_far_out(&seen, code, of_counts) || is_spike(&seen, code, n, values)) {
            int32_t row = self->intake->row[code->first];
            fs_warn_of_cell(self, column, row,
                            "looks like a code for unknown. It is on %d row%s, and the other "
                            "values run from %s to %s. If it is one, pass `missing=%s=%s`",
                            code->count, code->count == 1 ? "" : "s",
                            fs_rounded_numeral(seen.lowest).text,
                            fs_rounded_numeral(seen.highest).text, fs_snippet_of(column->name).text,
                            fs_cell_text(self, column, row).text);
        }
    }
}
