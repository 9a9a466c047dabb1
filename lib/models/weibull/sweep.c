#include "models/weibull/sweep.h"

#include "models/contest.h"
#include "models/placement.h"

/* Fewer windows than this are cheaper to bound one by one. */
enum { SHORTEST_STRETCH = 8 };

typedef struct {
    fs_placement placement;
    fs_weibull_sums *sums[FS_LANES]; /* by unit */
    double *own_ratios[FS_LANES];    /* by unit */
    fs_weibull_terms terms;
    double *by_unit[FS_WEIBULL_TERMS];
    double *gathered;         /* one side's y */
    fs_weibull_sums *windows; /* by length */
    fs_contender *heap;
} workspace;

double fs_weibull_workspace_size(const fs_job *job)
{
    double by_unit =
        (FS_LANES + 1) * sizeof(fs_weibull_sums) + 28 * FS_LANES + 32 + sizeof(fs_contender);
    return fs_placement_memory(job) + 8 * (double)job->model->survival->n +
           by_unit * job->graph->n_units;
}

void *fs_weibull_workspace(const void *state, fs_arena *arena)
{
    const fs_weibull *self = state;
    int32_t n_units = self->null.cohort.n_units;
    workspace room = {
        .placement = fs_placement_new(arena, &self->null),
        .terms.events = FS_NEW(arena, int32_t, (int64_t)n_units * FS_LANES),
        .terms.total_events = (int32_t)self->null.cohort.n_events,
        .gathered = FS_NEW(arena, double, self->everyone.n),
        .windows = FS_NEW(arena, fs_weibull_sums, n_units + 1),
        .heap = FS_NEW(arena, fs_contender, n_units),
    };
    for (int j = 0; j < FS_WEIBULL_TERMS; j++) {
        room.terms.of[j] = fs_terms_new(arena, n_units);
        room.by_unit[j] = FS_NEW(arena, double, n_units);
    }
    for (int lane = 0; lane < FS_LANES; lane++) {
        room.sums[lane] = FS_NEW(arena, fs_weibull_sums, n_units);
        room.own_ratios[lane] = FS_NEW(arena, double, n_units);
    }
    return FS_COPY(arena, workspace, 1, &room);
}

static void set_terms(workspace *room, int32_t n_units, int32_t lane)
{
    for (int32_t k = 0; k < n_units; k++) {
        const fs_weibull_sums *sums = &room->sums[lane][k];
        room->own_ratios[lane][k] = fs_weibull_own_ratio(sums, false);
        room->terms.events[(int64_t)k * FS_LANES + lane] = (int32_t)sums->events;
        room->by_unit[FS_WEIBULL_EXCESS][k] = sums->events - sums->moments[0];
        room->by_unit[FS_WEIBULL_EXPECTED_Y][k] = sums->moments[1];
        room->by_unit[FS_WEIBULL_EVENT_Y][k] = sums->event_sum + sums->events;
    }
    for (int j = 0; j < FS_WEIBULL_TERMS; j++) {
        const double *values = room->by_unit[j];
        fs_terms_set(&room->terms.of[j], lane, values, 1 + fs_terms_bound(n_units, values));
    }
}

void fs_weibull_draw(const void *state, void *space, int32_t lane, fs_stream *stream)
{
    const fs_weibull *self = state;
    const fs_cohort *cohort = &self->null.cohort;
    workspace *room = space;
    const int32_t *unit = fs_placement_draw(&room->placement, lane, stream);
    fs_weibull_sums *sums = room->sums[lane];
    double *spread = room->by_unit[FS_WEIBULL_SPREAD];
    for (int32_t k = 0; k < cohort->n_units; k++) {
        sums[k] = FS_WEIBULL_NOBODY;
        spread[k] = 0;
    }
    for (int64_t i = 0; i < cohort->n; i++) {
        fs_weibull_sums one = fs_weibull_individual(self, i);
        fs_weibull_add(&sums[unit[i]], &one);
        spread[unit[i]] += one.moments[0] * fs_weibull_spread(self->everyone.y[i]);
    }
    set_terms(room, cohort->n_units, lane);
}

void fs_weibull_screen_chain(const void *state, void *space, const fs_chain *chain,
                             const double floor[FS_LANES], int32_t reach[FS_LANES])
{
    const fs_weibull *self = state;
    const workspace *room = space;
    self->screen(&room->terms, chain, floor, reach);
}

/* One chain in one lane. */
typedef struct {
    const fs_weibull *model;
    workspace *room;
    int32_t lane;
    const fs_chain *chain;
} trial;

static double tight_bound(void *data, int32_t length)
{
    const trial *self = data;
    const fs_weibull_sums *window = &self->room->windows[length];
    fs_weibull_sums others = fs_weibull_others(&self->model->sums, window);
    return fs_weibull_tight_bound(window).height + fs_weibull_tight_bound(&others).height;
}

/* It lasts until the next is gathered. */
static fs_weibull_sample gather(const trial *self, fs_unit_list list)
{
    workspace *room = self->room;
    const fs_weibull_sample *everyone = &self->model->everyone;
    int64_t n =
        fs_placement_gather(&room->placement, self->lane, list, everyone->y, room->gathered);
    return (fs_weibull_sample){n, room->gathered, everyone->level};
}

static double exact_statistic(void *data, int32_t length)
{
    const trial *self = data;
    fs_unit_list inside = {self->chain->units, length};
    fs_unit_list outside = fs_placement_others(&self->room->placement, inside);
    fs_weibull_sums others = FS_WEIBULL_NOBODY;
    for (int32_t i = 0; i < outside.count; i++) {
        fs_weibull_add(&others, &self->room->sums[self->lane][outside.units[i]]);
    }
    if (!(others.earliest < others.latest)) {
        return NAN;
    }
    fs_weibull_sample members = gather(self, inside);
    double gain = fs_weibull_fit(&self->room->windows[length], &members).height;
    double others_gain = fs_weibull_fit_others(&others, &self->model->total, &members).height;
    if (isnan(others_gain)) {
        members = gather(self, outside);
        others_gain = fs_weibull_fit(&others, &members).height;
    }
    return gain + others_gain;
}

static void consider(const trial *self, const fs_weibull_sums *window, int32_t length,
                     fs_contest *contest)
{
    fs_weibull_sums others = fs_weibull_others(&self->model->sums, window);
    if (!(window->earliest < window->latest) || others.events < 2 ||
        !fs_contest_is_open(contest, fs_weibull_quadratic_bound(window) +
                                         fs_weibull_quadratic_bound(&others))) {
        return;
    }
    self->room->windows[length] = *window;
    double bound = fs_weibull_quick_bound(window) + fs_weibull_quick_bound(&others);
    fs_contest_enter(contest, (fs_contender){.bound = bound,
                                             .events = window->events,
                                             .length = length,
                                             .is_high = window->events > window->moments[0]});
}

/* The windows of steps `first` to end - 1. */
typedef struct {
    int32_t first, end;
    fs_weibull_sums smallest, largest;
    double slack; /* the own ratios of the units between those two */
} stretch;

static stretch next_stretch(const trial *self, const stretch *last, int32_t reach, double slack)
{
    const fs_weibull_sums *sums = self->room->sums[self->lane];
    const double *own_ratios = self->room->own_ratios[self->lane];
    const int32_t *units = self->chain->units;
    fs_weibull_sums window = last->largest;
    fs_prefetch_sums(sums, sizeof *sums, self->chain, last->end);
    fs_weibull_add(&window, &sums[units[last->end]]);
    fs_weibull_sums smallest = window;
    int32_t end = last->end + 1;
    double used = 0;
    for (; end < reach && used + own_ratios[units[end]] < slack; end++) {
        fs_prefetch_sums(sums, sizeof *sums, self->chain, end);
        fs_prefetch_sums(own_ratios, sizeof *own_ratios, self->chain, end);
        fs_weibull_add(&window, &sums[units[end]]);
        used += own_ratios[units[end]];
    }
    return (stretch){last->end, end, smallest, window, used};
}

/* No window fits better than when each unit in between has parameters of its own. That matters
 * where a few long times make all ratios huge, and the screen rules out little. */
static bool is_beaten(const trial *self, const stretch *windows, const fs_contest *contest,
                      bool tightly)
{
    fs_weibull_sums others = fs_weibull_others(&self->model->sums, &windows->largest);
    return !fs_contest_is_open(contest, fs_weibull_own_ratio(&windows->smallest, tightly) +
                                            windows->slack +
                                            fs_weibull_own_ratio(&others, tightly));
}

static void consider_each(const trial *self, const stretch *windows, fs_contest *contest,
                          bool *has_grown)
{
    const fs_chain *chain = self->chain;
    fs_weibull_sums window = windows->smallest;
    for (int32_t i = windows->first; i < windows->end; i++) {
        if (i > windows->first) {
            fs_weibull_add(&window, &self->room->sums[self->lane][chain->units[i]]);
        }
        if (fs_is_new_window(&self->model->null.cohort, chain, i, has_grown)) {
            consider(self, &window, i + 1, contest);
        }
    }
}

void fs_weibull_confirm(const void *state, void *space, int32_t lane, const fs_chain *chain,
                        int32_t reach, fs_leader *leader)
{
    trial self = {state, space, lane, chain};
    fs_contest contest = {self.model->null.job, leader, self.room->heap, 0};
    stretch done = {.largest = FS_WEIBULL_NOBODY};
    bool has_grown = false;
    double share = 0.25; /* of the leader's statistic, to allow as slack */
    while (done.end < reach) {
        stretch next = next_stretch(&self, &done, reach, share * leader->statistic);
        bool is_long = next.end - next.first >= SHORTEST_STRETCH;
        if (is_long &&
            (is_beaten(&self, &next, &contest, false) || is_beaten(&self, &next, &contest, true))) {
            has_grown = true; /* at worst, a beaten window is tried again with an empty unit */
        } else if (is_long && share > 0.01) {
            share /= 3;
            continue;
        } else {
            consider_each(&self, &next, &contest, &has_grown);
        }
        share = share < 0.5 ? 1.2 * share : share;
        done = next;
    }
    fs_contest_settle(&contest, tight_bound, exact_statistic, &self);
}
