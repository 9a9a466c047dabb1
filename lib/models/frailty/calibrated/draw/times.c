/* Survival times as an outcome of the calibrated test. They are measured by the pooled cumulative
 * hazard, so that only their order matters. A few intervals then follow any baseline, and no long
 * survivor's exposure can swamp a unit. */
#include <math.h>

#include "models/frailty/calibrated/draw/outcomes.h"
#include "models/frailty/calibrated/draw/patients.h"
#include "numeric/search.h"

/* An event that is known only to lie in a jump of width h keeps a share 1 - h^2 / 12 of its
 * information. Below this width, less than 1 part in 300 is lost. */
static const double WIDE_JUMP = 0.2;

/* Past this many, next to nobody is left who was there at the start. */
enum { MOST_TIES = 128 };

/* The stretch of cumulative hazard over which the events of one recorded time took place. They are
 * all put at `middle`, where they fell on average, and those censored then survive the whole. */
typedef struct {
    double start, middle, end;
} hazard_jump;

typedef struct {
    const fs_cohort *original;
    fs_cohort cohort; /* a view of it with other times, entries and events */
    double *reached;  /* by individual: the end of their jump */
    fs_intervals intervals;
    int32_t n_ties;
    hazard_jump *ties; /* the jumps so wide that drawn times must be tied in them too */
    fs_fitted_patients fit;
} retimed;

/* The mean of a standard exponential below `width`, as a share of it. */
static double mean_share(double width)
{
    return width > 1e-4 ? 1 / width - 1 / expm1(width) : 0.5;
}

/* Events that nobody survives compare nobody with anybody, so they are no jump, unless they are
 * all that there is. */
static hazard_jump next_jump(double start, double events, double at_risk)
{
    double width = events < at_risk ? -log1p(-events / at_risk) : start == 0;
    return (hazard_jump){start, start + width * mean_share(width), start + width};
}

/* An interval that ended within a jump would hold its events but not its survivors' exposure. */
static void end_interval(fs_intervals *intervals, double end)
{
    if (intervals->count == 0 || end > intervals->ends[intervals->count - 1]) {
        intervals->ends[intervals->count++] = end;
    }
}

/* Moves individuals `first` to `end - 1`, who share a time, to their jump. */
static void move_to_jump(retimed *self, const fs_cohort *cohort, int64_t first, int64_t end,
                         hazard_jump jump)
{
    for (int64_t i = first; i < end; i++) {
        self->reached[i] = jump.end;
        self->cohort.event[i] = cohort->event[i] && jump.end > jump.start;
        self->cohort.time[i] = self->cohort.event[i] ? jump.middle : jump.end;
    }
    if (jump.end - jump.start >= WIDE_JUMP && self->n_ties < MOST_TIES) {
        self->ties[self->n_ties++] = jump;
    }
}

/* Those who had a competing event stay at risk, here with no weight: any scale that rises will do.
 */
static void find_jumps(retimed *self, const fs_cohort *cohort)
{
    hazard_jump jump = {0};
    int64_t entered = 0;
    int64_t competing = 0;
    for (int64_t first = 0, end = 0, seen = 0; first < cohort->n; first = end) {
        while (entered < cohort->n_late &&
               fs_entry_of(cohort, cohort->late[entered]) < cohort->time[first]) {
            entered++;
        }
        int64_t at_risk = cohort->n - first - (cohort->n_late - entered) + competing;
        int64_t before = seen;
        for (; end < cohort->n && cohort->time[end] == cohort->time[first]; end++) {
            seen += cohort->event[end];
            competing += fs_competes(cohort, end);
        }
        jump = next_jump(jump.end, (double)(seen - before), (double)at_risk);
        move_to_jump(self, cohort, first, end, jump);
        if (seen * FS_RETIMED_INTERVALS / cohort->n_events >
            before * FS_RETIMED_INTERVALS / cohort->n_events) {
            end_interval(&self->intervals, jump.end);
        }
    }
}

/* Where somebody who survives an original `time` has got to. */
static double retimed_at(const retimed *self, double time)
{
    int64_t passed =
        fs_count_below(self->original->time, self->original->n, nextafter(time, INFINITY));
    return passed > 0 ? self->reached[passed - 1] : 0;
}

static frailscan_status retime(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                               retimed *self)
{
    *self = (retimed){cohort, *cohort, FS_NEW(arena, double, cohort->n),
                      .intervals = {0, FS_NEW(arena, double, FS_RETIMED_INTERVALS)},
                      .ties = FS_NEW(arena, hazard_jump, MOST_TIES)};
    self->cohort.time = FS_NEW(arena, double, cohort->n);
    self->cohort.event = FS_NEW(arena, uint8_t, cohort->n);
    self->cohort.entry = cohort->entry != NULL ? FS_NEW(arena, double, cohort->n) : NULL;
    FS_CHECK_ARENA(ctx, arena);
    find_jumps(self, cohort);
    for (int64_t i = 0; i < cohort->n && cohort->entry != NULL; i++) {
        self->cohort.entry[i] = cohort->entry[i] > 0 ? retimed_at(self, cohort->entry[i]) : 0;
    }
    return FRAILSCAN_OK;
}

static void draw(const fs_outcome *outcome, const fs_outcome_draw *into)
{
    fs_patients_draw(outcome->data, FS_PICK_KERNEL(into->ctx, fs_draw_times), into);
}

static void list_ties(const retimed *self, fs_tie *ties)
{
    for (int32_t s = 0; s < self->cohort.n_strata; s++) {
        for (const hazard_jump *jump = self->ties; jump < self->ties + self->n_ties; jump++) {
            *ties++ = (fs_tie){(float)fs_patients_baseline(&self->fit, s, jump->start),
                               (float)fs_patients_baseline(&self->fit, s, jump->middle),
                               (float)fs_patients_baseline(&self->fit, s, jump->end)};
        }
    }
}

static frailscan_status list_subjects(frailscan_context *ctx, fs_arena *scratch,
                                      const retimed *self, fs_subject *subjects,
                                      double *typical_weights)
{
    const double *ends = NULL;
    FS_TRY(fs_impute_censoring(ctx, scratch, self->original, &ends));
    for (int64_t place = 0; place < self->cohort.n; place++) {
        int32_t i = self->fit.by_unit[place];
        int32_t stratum = fs_stratum_of(&self->cohort, i);
        fs_subject subject = {
            fs_patients_risk(&self->fit, i),
            (float)fs_patients_baseline(&self->fit, stratum, fs_entry_of(&self->cohort, i)),
            (float)fs_patients_baseline(&self->fit, stratum, retimed_at(self, ends[i])), stratum};
        subjects[place] = subject;
        typical_weights[self->cohort.unit[i]] -=
            expm1(-(double)subject.risk * (subject.limit - subject.entry));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_times_outcome(frailscan_context *ctx, fs_arena *arena, const fs_cohort *cohort,
                                  const fs_lattice *published, fs_outcome *outcome)
{
    retimed *self = FS_NEW(arena, retimed, 1);
    FS_CHECK_ARENA(ctx, arena);
    FS_TRY(retime(ctx, arena, cohort, self));
    FS_TRY(fs_patients_fit(ctx, arena, &self->cohort, &self->intervals, published, &self->fit,
                           outcome));
    outcome->expand = fs_expand_poisson;
    outcome->draw = draw;
    fs_subject *subjects = FS_NEW(arena, fs_subject, cohort->n);
    fs_tie *ties = FS_NEW(arena, fs_tie, ((int64_t)cohort->n_strata * self->n_ties));
    FS_CHECK_ARENA(ctx, arena);
    self->fit.subjects = (fs_subjects){.each = subjects, .ties = ties, .n_ties = self->n_ties};
    list_ties(self, ties);
    fs_arena scratch = {0};
    frailscan_status status =
        list_subjects(ctx, &scratch, self, subjects, outcome->typical_weights);
    fs_arena_free(&scratch);
    return status;
}
