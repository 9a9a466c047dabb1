#include "models/frailty/published/selection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "models/frailty/published/bayes_screen.h"
#include "models/frailty/published/shortlist.h"

enum { SHORTLIST = 256, CHECKS_AT_ONCE = 4 };

/* A window is given up once its predicted log Bayes factor is short of the best exact one by a
 * least margin plus a multiple of the largest error seen in such predictions. */
typedef struct {
    double least, multiple, largest_error;
} margin;

static const margin SCREEN_MARGIN = {.least = 1, .multiple = 2};
static const margin CHECK_MARGIN = {.least = 0.15, .multiple = 3};

/* Windows that differ only by empty units can tie, and then the smaller wins. */
static const double TIE = 1e-6;

/* A tenth of what one event gives. */
static const double LEAST_INFORMATION = 0.1;

typedef struct {
    const fs_job *job;
    const fs_lattice *null;
    fs_refit *best, trial;
    fs_shortlist shortlist;
    fs_lattice retraced;

    /* For the checks: */
    uint8_t *inside; /* by thread and unit */
    double *latent;  /* by thread */
    int32_t first;
    double errors[CHECKS_AT_ONCE];
} selection;

static void mark(const fs_candidate *window, int32_t n_units, uint8_t *inside)
{
    memset(inside, 0, (size_t)n_units);
    for (int32_t i = 0; i < window->length; i++) {
        inside[window->chain->units[i]] = 1;
    }
}

static bool beats(const fs_candidate *a, const fs_candidate *b)
{
    if (b->chain == NULL || fabs(a->log_bayes_factor - b->log_bayes_factor) > TIE) {
        return b->chain == NULL || a->log_bayes_factor > b->log_bayes_factor;
    }
    return a->length != b->length ? a->length < b->length : a->key < b->key;
}

/* A window whose deaths may all be the population's, or whose trials are all cases, has no finite
 * effect either. Only its fit can tell: it runs off to where the likelihood is flat. */
static frailscan_status check_effect(const selection *self, bool *is_finite)
{
    const fs_lattice *lattice = &self->trial.lattice;
    const fs_node *node = &lattice->nodes[lattice->best];
    fs_laplace *solver = lattice->fitter->solvers;
    *is_finite = solver->problem->table.records->n_odds_terms == 0;
    if (!*is_finite) {
        FS_TRY(
            fs_laplace_revisit(self->job->ctx, solver, node->hyper, lattice->inside, node->mode));
        double sides[2] = {0};
        for (int32_t k = 0; k < self->job->graph->n_units; k++) {
            sides[lattice->inside[k]] += solver->unit_weights[k];
        }
        *is_finite = fmin(sides[0], sides[1]) > LEAST_INFORMATION;
    }
    return FRAILSCAN_OK;
}

/* Every refit starts from the null's mode, so its result depends on the window alone. */
static frailscan_status refit(selection *self, fs_candidate window, double *exact)
{
    fs_refit *trial = &self->trial;
    const fs_lattice *null = self->null;
    mark(&window, self->job->graph->n_units, trial->inside);
    FS_TRY(fs_lattice_integrate(self->job->ctx, &trial->lattice, trial->inside, null->grid,
                                null->nodes[0].mode));
    trial->window = window;
    trial->window.log_bayes_factor = trial->lattice.log_evidence - null->log_evidence;
    FS_GIVE(exact, trial->window.log_bayes_factor);
    bool is_finite = false;
    FS_TRY(check_effect(self, &is_finite));
    if (is_finite && beats(&trial->window, &self->best->window)) {
        fs_refit beaten = *self->best;
        *self->best = *trial;
        *trial = beaten;
    }
    return FRAILSCAN_OK;
}

static int by_key(const void *first, const void *second)
{
    const fs_candidate *a = first;
    const fs_candidate *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

static int by_bayes_factor(const void *first, const void *second)
{
    double a = ((const fs_candidate *)first)->log_bayes_factor;
    double b = ((const fs_candidate *)second)->log_bayes_factor;
    return a != b ? (a < b) - (a > b) : by_key(first, second);
}

static int64_t list_all(const selection *self, fs_candidate *all)
{
    const fs_windows *windows = &self->job->windows;
    const fs_laplace *solver = self->null->fitter->solvers;
    double total = fs_laplace_total(solver);
    int64_t count = 0;
    for (int64_t c = 0; c < windows->n_chains; c++) {
        fs_candidate window = {.chain = &windows->chains[c]};
        double events = 0;
        for (int32_t i = 0; i < window.chain->length; i++) {
            window.length++;
            window.key += fs_unit_key(window.chain->units[i]);
            events += solver->unit_events[window.chain->units[i]];
            if (window.chain->closes[i] && fs_has_finite_effect(events, total)) {
                all[count++] = window;
            }
        }
    }
    return count;
}

static frailscan_status refit_all(selection *self)
{
    const fs_job *job = self->job;
    fs_candidate *all = FS_NEW(job->arena, fs_candidate, job->windows.n_steps);
    FS_CHECK_ARENA(job->ctx, job->arena);
    const fs_node *node = &self->null->nodes[self->null->best];
    FS_TRY(
        fs_laplace_revisit(job->ctx, self->null->fitter->solvers, node->hyper, NULL, node->mode));
    int64_t count = list_all(self, all);
    qsort(all, (size_t)count, sizeof *all, by_key);
    for (int64_t i = 0; i < count; i++) {
        if (i == 0 || all[i].key != all[i - 1].key) {
            FS_TRY(fs_progress(job->ctx, "refitting", i, count));
            FS_TRY(refit(self, all[i], NULL));
        }
    }
    return FRAILSCAN_OK;
}

static void sort_candidates(selection *self, int32_t count)
{
    qsort(self->shortlist.candidates, (size_t)count, sizeof(fs_candidate), by_bayes_factor);
}

static frailscan_status screen_on(selection *self, const fs_lattice *lattice)
{
    fs_shortlist *list = &self->shortlist;
    FS_TRY(fs_bayes_screen(self->job->ctx, lattice, self->null->log_evidence, list->count,
                           list->candidates));
    sort_candidates(self, list->count);
    return FRAILSCAN_OK;
}

static frailscan_status shortlist_at(selection *self, const fs_node *node, int32_t keep)
{
    FS_TRY(fs_shortlist_fill(self->job->ctx, &self->shortlist, node, keep));
    for (int32_t i = 0; i < self->shortlist.count; i++) {
        self->shortlist.candidates[i].node = NULL;
    }
    return screen_on(self, self->null);
}

static bool has_left_the_null(const selection *self)
{
    fs_grid null = self->null->grid;
    fs_grid window = self->best->lattice.grid;
    return fabs(window.origin[0] - null.origin[0]) > null.step[0] ||
           fabs(window.origin[1] - null.origin[1]) > null.step[1];
}

/* A strong cluster lowers the variance to where the null has no nodes. Its rivals' evidence lies
 * there too, so the screen is run again on the leader's own nodes. */
static frailscan_status screen_near_leader(selection *self)
{
    const fs_lattice *leader = &self->best->lattice;
    FS_TRY(fs_lattice_retrace(self->job->ctx, &self->retraced, leader));
    FS_TRY(shortlist_at(self, &self->retraced.nodes[leader->best], SHORTLIST / 2));
    return screen_on(self, &self->retraced);
}

/* The screen's error at a window's leading node stands for its error at all of them, and costs one
 * node's fit to find. */
static frailscan_status check(frailscan_context *worker, void *shared, int32_t slot, int64_t index)
{
    selection *self = shared;
    const fs_candidate *window = &self->shortlist.candidates[self->first + index];
    fs_laplace *solver = &self->null->fitter->solvers[slot];
    int64_t n_units = self->job->graph->n_units;
    int64_t size = fs_latent_size(solver->problem);
    uint8_t *inside = self->inside + slot * n_units;
    double *latent =
        memcpy(self->latent + slot * size, window->node->mode, (size_t)size * sizeof *latent);
    mark(window, (int32_t)n_units, inside);
    double log_marginal = 0;
    FS_TRY(fs_laplace_fit(worker, solver, window->node->hyper, inside, latent, &log_marginal));
    double exact = log_marginal + window->node->log_prior - window->node->log_mass;
    self->errors[index] = exact - window->at_node;
    return FRAILSCAN_OK;
}

static bool may_win(const selection *self, int32_t candidate, margin by)
{
    return self->shortlist.candidates[candidate].log_bayes_factor + by.least +
               by.multiple * by.largest_error >=
           self->best->window.log_bayes_factor;
}

/* Corrects the leading candidates' predictions, and leaves only those in the list. */
static frailscan_status check_leaders(selection *self)
{
    fs_shortlist *list = &self->shortlist;
    margin by = SCREEN_MARGIN;
    self->first = 0;
    while (self->first < list->count && (self->first == 0 || may_win(self, self->first, by))) {
        int32_t left = list->count - self->first;
        int32_t count = left < CHECKS_AT_ONCE ? left : CHECKS_AT_ONCE;
        FS_TRY(fs_fitter_for_each(self->job->ctx, self->null->fitter, count, check, self));
        for (int32_t i = 0; i < count; i++) {
            list->candidates[self->first++].log_bayes_factor += self->errors[i];
            by.largest_error = fmax(by.largest_error, fabs(self->errors[i]));
        }
    }
    list->count = self->first;
    sort_candidates(self, list->count);
    return FRAILSCAN_OK;
}

static frailscan_status refit_leaders(selection *self)
{
    fs_candidate known = self->best->window;
    margin by = CHECK_MARGIN;
    for (int32_t i = 0; i < self->shortlist.count && may_win(self, i, by); i++) {
        fs_candidate window = self->shortlist.candidates[i];
        double exact = known.log_bayes_factor;
        FS_TRY(window.key != known.key ? refit(self, window, &exact) : FRAILSCAN_OK);
        by.largest_error = fmax(by.largest_error, fabs(exact - window.log_bayes_factor));
    }
    return FRAILSCAN_OK;
}

static frailscan_status screen_and_refit(selection *self)
{
    const fs_job *job = self->job;
    fs_fitter *fitter = self->null->fitter;
    self->shortlist = fs_shortlist_new(job, fitter, SHORTLIST);
    self->retraced = fs_lattice_new(fitter, self->null->fineness);
    self->inside = FS_NEW(job->arena, uint8_t, ((int64_t)fitter->threads * job->graph->n_units));
    self->latent =
        FS_NEW(job->arena, double, ((int64_t)fitter->threads * fs_latent_size(&fitter->problem)));
    FS_CHECK_ARENA(job->ctx, job->arena);
    FS_TRY(fs_progress(job->ctx, "screening", 0, 0));
    FS_TRY(shortlist_at(self, &self->null->nodes[self->null->best], 0));
    for (int32_t i = 0; i < self->shortlist.count && self->best->window.chain == NULL; i++) {
        FS_TRY(refit(self, self->shortlist.candidates[i], NULL));
    }
    if (self->best->window.chain == NULL) {
        return FRAILSCAN_OK;
    }
    FS_TRY(has_left_the_null(self) ? screen_near_leader(self) : FRAILSCAN_OK);
    FS_TRY(fs_progress(job->ctx, "refitting", 0, 0));
    FS_TRY(check_leaders(self));
    return refit_leaders(self);
}

static fs_refit refit_new(const fs_job *job, const fs_lattice *null)
{
    return (fs_refit){.window.log_bayes_factor = NAN,
                      .inside = FS_NEW(job->arena, uint8_t, job->graph->n_units),
                      .lattice = fs_lattice_new(null->fitter, null->fineness)};
}

frailscan_status fs_select_window(const fs_job *job, const fs_lattice *null, bool exhaustive,
                                  fs_refit *best)
{
    *best = refit_new(job, null);
    selection self = {job, null, best, .trial = refit_new(job, null)};
    FS_CHECK_ARENA(job->ctx, job->arena);
    return exhaustive ? refit_all(&self) : screen_and_refit(&self);
}
