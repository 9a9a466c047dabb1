/* Times that differ only by rounding error, as (61.3 + 2) - 61.3 and 2 do, are made equal.
 * Otherwise a model would put one death before the other. */
#include <float.h>
#include <string.h>

#include "intake/readers.h"

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

static uint32_t digit_of(double time, int shift)
{
    uint64_t bits = 0;
    memcpy(&bits, &time, sizeof bits);
    return (uint32_t)(bits >> shift) % DIGITS;
}

/* Numbers that are not negative sort as their bits do. The passes are even in number, so the result
 * ends in `times`. */
static void sort_times(double *times, double *spare, int64_t n)
{
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        int64_t next[DIGITS + 1] = {0};
        for (int64_t i = 0; i < n; i++) {
            next[digit_of(times[i], shift) + 1]++;
        }
        for (int digit = 0; digit < DIGITS; digit++) {
            next[digit + 1] += next[digit];
        }
        for (int64_t i = 0; i < n; i++) {
            spare[next[digit_of(times[i], shift)]++] = times[i];
        }
        double *sorted = spare;
        spare = times;
        times = sorted;
    }
}

static bool are_whole(const double *values, int32_t n)
{
    bool all = true;
    for (int32_t i = 0; values != NULL && i < n; i++) {
        all &= values[i] == floor(values[i]);
    }
    return all;
}

/* Finds the runs of near times that hold two values, and counts them. The least of each takes the
 * place of `sorted`, and the greatest goes in `ends`. The tolerance is that of R's survival
 * (aeqSurv), but set against the median, which no stray code can move. */
static int64_t find_runs(double *sorted, int64_t n, double *ends)
{
    const double tolerance = sqrt(DBL_EPSILON);
    double median = n > 0 ? sorted[n / 2] : 0;
    int64_t n_runs = 0;
    for (int64_t first = 0, next = 0; first < n; first = next) {
        double least = sorted[first];
        while (next < n && sorted[next] - least <= tolerance * fmax(least, median)) {
            next++;
        }
        if (sorted[next - 1] > least) {
            ends[n_runs] = sorted[next - 1];
            sorted[n_runs++] = least;
        }
    }
    return n_runs;
}

static double leader_of(const double *leaders, const double *ends, int64_t n, double time)
{
    int64_t low = 0;
    for (; n > 1; n -= n / 2) {
        low += leaders[low + n / 2] <= time ? n / 2 : 0;
    }
    return leaders[low] <= time && time <= ends[low] ? leaders[low] : time;
}

frailscan_status fs_tie_near_times(fs_reading *self)
{
    int32_t n = self->intake->n;
    double *columns[] = {fs_output_values(self->intake, "time"),
                         fs_output_values(self->intake, "entry")};
    if (are_whole(columns[0], n) && are_whole(columns[1], n)) {
        return FRAILSCAN_OK;
    }
    int n_columns = columns[1] != NULL ? 2 : 1;
    int64_t most = n_columns * (int64_t)n;
    fs_arena arena = {0};
    double *sorted = FS_TO_FILL(&arena, double, most);
    double *spare = FS_TO_FILL(&arena, double, most);
    int64_t count = 0;
    for (int64_t i = 0; !arena.failed && i < most; i++) {
        sorted[count] = columns[i >= n][i >= n ? i - n : i] + 0.0; /* -0 becomes 0 */
        count += isfinite(sorted[count]) && sorted[count] >= 0;
    }
    sort_times(sorted, spare, count);
    int64_t n_runs = find_runs(sorted, count, spare);
    for (int j = 0; n_runs > 0 && j < n_columns; j++) {
        for (int32_t i = 0; i < n; i++) {
            columns[j][i] = leader_of(sorted, spare, n_runs, columns[j][i]);
        }
    }
    bool failed = arena.failed;
    fs_arena_free(&arena);
    return failed ? FS_NO_MEMORY(self->ctx) : FRAILSCAN_OK;
}
