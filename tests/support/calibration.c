#include "support/calibration.h"

#include "models/frailty/scan.h"
#include "support/frailty.h"

static void read_data(const fs_working_model *model, calibration_case *self)
{
    int64_t n = self->n_units;
    double *columns = NEW(double, (5 * n + self->n_fixed));
    for (int64_t k = 0; k < n; k++) {
        fs_totals unit = model->totals[k * FS_LANES];
        const double row[] = {unit.events, unit.exposure, unit.trials, unit.shares, unit.squares};
        for (int column = 0; column < COUNT(row); column++) {
            columns[column * n + k] = row[column];
        }
    }
    for (int a = 0; a < self->n_fixed; a++) {
        columns[5 * n + a] = model->within_score[a].lane[0];
    }
    self->events = columns;
    self->exposure = columns + n;
    self->trials = columns + 2 * n;
    self->shares = columns + 3 * n;
    self->squares = columns + 4 * n;
    self->within_score = columns + 5 * n;
}

static void mark(const int32_t *units, int count, uint8_t *row)
{
    for (int i = 0; i < count; i++) {
        row[units[i]] = 1;
    }
}

static void list_windows(const fs_windows *windows, calibration_case *self)
{
    uint8_t *rows = NEW(uint8_t, (windows->n_steps * self->n_units));
    self->windows = rows;
    for (const fs_chain *chain = windows->chains; chain < windows->chains + windows->n_chains;
         chain++) {
        for (int i = 0; i < chain->length; i++) {
            if (chain->closes[i]) {
                mark(chain->units, i + 1, rows + (int64_t)self->n_windows++ * self->n_units);
            }
        }
    }
}

static void read_finalists(const fs_statistic *statistic, calibration_case *self)
{
    uint8_t *rows = NEW(uint8_t, ((int64_t)MOST_FINALISTS * self->n_units));
    self->finalists = rows;
    for (int w = 0; w < FS_FINALISTS && statistic->search.finalists[w][0].count > 0; w++) {
        fs_members finalist = statistic->search.finalists[w][0];
        fs_verdict verdict;
        fs_statistic_judge(statistic, w, 0, FRAILSCAN_BOTH, &verdict);
        mark(finalist.units, finalist.count, rows + (int64_t)w * self->n_units);
        self->log_odds[self->n_finalists++] = verdict.log_odds;
    }
    self->statistic = fs_statistic_of(fs_statistic_maximum(statistic, 0));
}

calibration_case calibration_of(const frailscan_graph *graph, const frailscan_model *model,
                                int replicate, bool exactly)
{
    const fs_frailty_scan *scan = prepared_scan(graph, model);
    fs_statistic_plan plan = scan->plan;
    fs_statistic statistic = fs_statistic_new(ctx, test_arena(), &plan);
    if (exactly) {
        plan.depth = 12;
        plan.least_ratio = 0;
        statistic.model.tolerance = 1e-8;
    }
    if (replicate == OBSERVED_DATA) {
        fs_working_observe(&statistic.model);
    } else {
        draw_replicates(&scan->draws, replicate, &statistic.model);
    }
    OK(fs_statistic_run(ctx, &statistic, FS_FINALISTS));
    const fs_fixed_effects *fixed = &plan.outcome.fixed;
    const fs_grid *axes = &plan.grid.axes;
    calibration_case self = {graph->n_units,
                             fixed->count,
                             .design = fixed->design,
                             .within_information = fixed->information,
                             .fixed_rho = plan.outcome.priors.fixed_rho,
                             .center = {axes->origin[0], axes->origin[1]},
                             .step = {axes->step[0], axes->step[1]},
                             .moves = plan.grid.may_move};
    read_data(&statistic.model, &self);
    list_windows(&plan.job->windows, &self);
    read_finalists(&statistic, &self);
    return self;
}
