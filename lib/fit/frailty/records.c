#include "fit/frailty/records.h"

#include <math.h>
#include <string.h>

#include "numeric/dense.h"

void fs_exposure_finish(fs_exposure_sums self, const fs_records *records)
{
    for (int64_t a = 0; a < self.size; a++) {
        double at_risk = 0;
        for (int64_t j = records->n_intervals - 1; j >= 0; j--) {
            at_risk += self.sums[j * self.size + a];
            self.sums[j * self.size + a] = at_risk * records->widths[j];
        }
        for (int64_t j = 0; j < records->n_intervals && self.competing != NULL; j++) {
            at_risk = j % records->per_stratum > 0 ? at_risk : 0;
            self.sums[j * self.size + a] += at_risk * records->competing_widths[j];
            at_risk += self.competing[j * self.size + a];
        }
    }
}

fs_cumulative fs_cumulative_new(fs_arena *arena, const fs_records *records)
{
    return (fs_cumulative){FS_NEW(arena, double, records->n_intervals + 1),
                           FS_NEW(arena, double, records->n_intervals + 1)};
}

void fs_cumulative_fill(fs_cumulative self, const fs_records *records, const double *hazard)
{
    for (int32_t j = 0; j < records->n_intervals; j++) {
        self.before[j + 1] = self.before[j] + records->widths[j] * hazard[j];
    }
    for (int32_t j = records->n_intervals - 1; j > 0 && records->competing != NULL; j--) {
        bool starts_stratum = j % records->per_stratum == 0;
        self.competing[j - 1] =
            starts_stratum ? 0 : self.competing[j] + records->competing_widths[j] * hazard[j];
    }
}

fs_hazard_table fs_hazard_table_new(fs_arena *arena, const fs_records *records)
{
    int64_t cells = (int64_t)records->n_units * records->n_intervals;
    fs_hazard_table self = {records,
                            records->n_units,
                            records->n_intervals,
                            .exposure = FS_NEW(arena, double, cells),
                            .competing =
                                records->competing != NULL ? FS_NEW(arena, double, cells) : NULL,
                            .unit_events = FS_NEW(arena, double, records->n_units),
                            .interval_events = FS_NEW(arena, double, records->n_intervals),
                            .risk = FS_NEW(arena, double, records->n),
                            .odds = FS_NEW(arena, double, records->n_odds_terms),
                            .interval_deaths = FS_NEW(arena, double, records->n_intervals)};
    for (int64_t b = 0; b < records->n_odds_terms && !arena->failed; b++) {
        self.interval_deaths[records->odds_terms[b].interval] +=
            fmax(records->odds_terms[b].count, 0);
    }
    return self;
}

static fs_exposure_sums row_of(const fs_hazard_table *self, int64_t unit)
{
    int64_t first = unit * self->n_intervals;
    return (fs_exposure_sums){1, self->exposure + first,
                              self->competing != NULL ? self->competing + first : NULL};
}

static void add_records(fs_hazard_table *self, const double *beta)
{
    const fs_records *records = self->records;
    int32_t p = records->covariates->count;
    memset(self->risk, 0, (size_t)records->n * sizeof *self->risk);
    fs_dense_apply(p, records->n, records->covariates->z, 1, beta, self->risk);
    for (int64_t i = 0; i < records->n; i++) {
        double events = records->events[i];
        self->log_event_risk += events * self->risk[i];
        self->risk[i] = p > 0 ? exp(self->risk[i]) : 1;
        self->unit_events[records->unit[i]] += events;
        self->interval_events[records->exit[i].interval] += events;
        fs_exposure_add(row_of(self, records->unit[i]), records, i, 1, &self->risk[i]);
    }
    for (int64_t b = 0; b < records->n_odds_terms; b++) {
        self->odds[b] = records->odds_terms[b].odds * self->risk[records->odds_terms[b].record];
    }
}

void fs_hazard_table_fill(fs_hazard_table *self, const double *beta)
{
    size_t cells = (size_t)self->n_units * (size_t)self->n_intervals;
    memset(self->exposure, 0, cells * sizeof(double));
    if (self->competing != NULL) {
        memset(self->competing, 0, cells * sizeof(double));
    }
    memset(self->unit_events, 0, (size_t)self->n_units * sizeof(double));
    memset(self->interval_events, 0, (size_t)self->n_intervals * sizeof(double));
    self->log_event_risk = 0;
    add_records(self, beta);
    for (int32_t k = 0; k < self->n_units; k++) {
        fs_exposure_finish(row_of(self, k), self->records);
    }
    /* An entry cancels its exit only to within rounding. */
    for (size_t cell = 0; cell < cells && self->records->entry != NULL; cell++) {
        self->exposure[cell] = self->exposure[cell] > 0 ? self->exposure[cell] : 0;
    }
}

void fs_hazard_table_rates(const fs_hazard_table *self, double *rates)
{
    const fs_odds_term *terms = self->records->odds_terms;
    memset(rates, 0, (size_t)self->n_intervals * sizeof *rates);
    for (int64_t k = 0; k < self->n_units; k++) {
        for (int32_t j = 0; j < self->n_intervals; j++) {
            rates[j] += self->exposure[k * self->n_intervals + j];
        }
    }
    for (int64_t b = 0; b < self->records->n_odds_terms; b++) {
        rates[terms[b].interval] += terms[b].count < 0 ? -terms[b].count * self->odds[b] : 0;
    }
    for (int32_t j = 0; j < self->n_intervals; j++) {
        rates[j] =
            rates[j] > 0 ? (self->interval_events[j] + self->interval_deaths[j]) / rates[j] : 0;
    }
}
