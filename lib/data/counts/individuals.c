/* Tabulating cases with their controls, and cases alone. */
#include <math.h>
#include <stdlib.h>

#include "data/counts/counts.h"

/* Numbers the distinct values of `stratum`, or of it and the interval, as the sites' blocks. */
static frailscan_status find_blocks(const fs_tabulation *self, const int32_t *stratum,
                                    fs_breakdown *table)
{
    int32_t n = table->sites.count;
    bool by_time = self->counts->trend == FRAILSCAN_TREND_NONPARAMETRIC;
    fs_place *places = FS_NEW(self->arena, fs_place, n);
    int32_t *block = FS_NEW(self->arena, int32_t, n);
    FS_CHECK_ARENA(self->ctx, self->arena);
    for (int32_t s = 0; s < n; s++) {
        places[s] = (fs_place){by_time ? table->sites.interval[s] : 0, 0, stratum[s], s};
    }
    int32_t n_blocks = fs_sites_of_places(self->arena, self->calendar, n, places, block).count;
    FS_CHECK_ARENA(self->ctx, self->arena);
    if (n_blocks > 1) {
        table->margins = (fs_margins){.n_blocks = n_blocks, .block = block};
    }
    return FRAILSCAN_OK;
}

static void list_places(const fs_count_rows *rows, const int32_t *interval, int32_t first,
                        fs_place *places)
{
    for (int32_t i = 0; i < rows->n; i++) {
        places[first + i] =
            (fs_place){interval[i], rows->unit[i], fs_row_stratum(rows, i), first + i};
    }
}

frailscan_status fs_tabulate_controls(const fs_tabulation *self, fs_breakdown *table)
{
    const fs_count_rows *cases = &self->counts->cases;
    const fs_count_rows *controls = &self->counts->base;
    int64_t n = cases->n + controls->n;
    fs_place *places = FS_NEW(self->arena, fs_place, n);
    int32_t *site = FS_NEW(self->arena, int32_t, n);
    FS_CHECK_ARENA(self->ctx, self->arena);
    list_places(cases, self->case_interval, 0, places);
    list_places(controls, self->base_interval, (int32_t)cases->n, places);
    table->sites = fs_sites_of_places(self->arena, self->calendar, n, places, site);
    table->cases = FS_NEW(self->arena, double, table->sites.count);
    table->population = FS_NEW(self->arena, double, table->sites.count);
    int32_t *stratum = FS_NEW(self->arena, int32_t, table->sites.count);
    FS_CHECK_ARENA(self->ctx, self->arena);
    for (int64_t i = 0; i < n; i++) {
        bool is_case = i < cases->n;
        double count = is_case ? cases->count[i] : controls->count[i - cases->n];
        table->cases[site[i]] += is_case ? count : 0;
        table->population[site[i]] += count;
        stratum[site[places[i].row]] = places[i].stratum;
    }
    return find_blocks(self, stratum, table);
}

/* Numbers, from 0 and in order, those of `n_values` values that have a case, in `rank`. */
static int32_t rank_with_cases(const fs_count_rows *cases, const int32_t *value, int32_t n_values,
                               int32_t *rank)
{
    for (int64_t i = 0; i < cases->n; i++) {
        rank[value[i]] |= cases->count[i] > 0;
    }
    int32_t count = 0;
    for (int32_t v = 0; v < n_values; v++) {
        rank[v] = rank[v] ? count++ : -1;
    }
    return count;
}

static int compare_groups(const void *first, const void *second)
{
    const fs_case_group *a = first;
    const fs_case_group *b = second;
    return a->stratum != b->stratum ? a->stratum - b->stratum : a->site - b->site;
}

static frailscan_status group_cases(const fs_tabulation *self, const int32_t *row,
                                    const int32_t *column, fs_breakdown *table)
{
    const fs_count_rows *cases = &self->counts->cases;
    fs_margins *margins = &table->margins;
    fs_case_group *groups = FS_NEW(self->arena, fs_case_group, cases->n);
    FS_CHECK_ARENA(self->ctx, self->arena);
    for (int64_t i = 0; i < cases->n; i++) {
        if (cases->count[i] != floor(cases->count[i])) {
            return FS_BAD_DATA(self->ctx, i,
                               "a row has %.10g cases, but only whole cases can be permuted; round "
                               "them, or give a population for the poisson model",
                               cases->count[i]);
        }
        if (cases->count[i] > 0) {
            int32_t site =
                row[self->case_interval[i]] * margins->n_columns + column[cases->unit[i]];
            groups[margins->n_groups++] =
                (fs_case_group){fs_row_stratum(cases, i), site, cases->count[i]};
            table->cases[site] += cases->count[i];
        }
    }
    qsort(groups, (size_t)margins->n_groups, sizeof *groups, compare_groups);
    margins->groups = groups;
    return FRAILSCAN_OK;
}

frailscan_status fs_tabulate_cases(const fs_tabulation *self, fs_breakdown *table)
{
    const fs_count_rows *cases = &self->counts->cases;
    int32_t n_units = self->counts->n_units;
    int32_t n_intervals = self->calendar->n_intervals;
    int32_t *row = FS_NEW(self->arena, int32_t, n_intervals);
    int32_t *column = FS_NEW(self->arena, int32_t, n_units);
    FS_CHECK_ARENA(self->ctx, self->arena);
    int32_t n_rows = rank_with_cases(cases, self->case_interval, n_intervals, row);
    int32_t n_columns = rank_with_cases(cases, cases->unit, n_units, column);
    FS_TRY(fs_check_site_count(self->ctx, (double)n_rows * n_columns));
    table->sites = fs_sites_new(self->arena, self->calendar, n_rows * n_columns);
    table->cases = FS_NEW(self->arena, double, table->sites.count);
    FS_CHECK_ARENA(self->ctx, self->arena);
    for (int32_t t = 0, s = 0; t < n_intervals; t++) {
        for (int32_t k = 0; k < n_units && row[t] >= 0; k++) {
            if (column[k] >= 0) {
                table->sites.unit[s] = k;
                table->sites.interval[s++] = t;
            }
        }
    }
    table->margins.n_columns = n_columns;
    return group_cases(self, row, column, table);
}
