#include <math.h>

#include "checks/each.h"

typedef struct {
    double at_risk, hazard;
    double competed, weighted; /* those risks over `uncensored`, and the hazard times it */
    double count;              /* of what happens at the present time */
} risk_set;

typedef struct {
    const fs_cohort *cohort;
    const double *risk; /* NULL for the censoring */
    risk_set *sets;
    fs_exposures exposures;
} sweep;

static risk_set *set_of(const sweep *self, int64_t i)
{
    return &self->sets[self->risk != NULL ? fs_stratum_of(self->cohort, i) : 0];
}

static double risk_of(const sweep *self, int64_t i)
{
    return self->risk != NULL ? self->risk[i] : 1;
}

static void enter(const sweep *self, int64_t i)
{
    set_of(self, i)->at_risk += risk_of(self, i);
    self->exposures.at_entry[i] = set_of(self, i)->hazard;
}

/* The first of a stratum to leave at a time makes the hazard's step. */
static void leave(const sweep *self, int64_t i)
{
    risk_set *set = set_of(self, i);
    bool has_competing = self->exposures.weighted != NULL;
    double uncensored = has_competing ? self->cohort->uncensored[i] : 0;
    if (set->count > 0) {
        /* Rounding can leave less at risk than is leaving, where risks differ vastly. */
        double step =
            set->count / (fmax(set->at_risk, risk_of(self, i)) + uncensored * set->competed);
        set->hazard += step;
        set->weighted += uncensored * step;
        set->count = 0;
    }
    set->at_risk -= risk_of(self, i);
    self->exposures.at_exit[i] = set->hazard;
    if (has_competing) {
        set->competed += self->cohort->competes[i] ? risk_of(self, i) / uncensored : 0;
        self->exposures.weighted[i] = set->weighted;
    }
}

/* Events come before the censorings of their time, and so are spared them. */
static void run(const sweep *self)
{
    const fs_cohort *cohort = self->cohort;
    for (int64_t i = 0; i < cohort->n; i++) {
        if (fs_entry_of(cohort, i) == 0) {
            enter(self, i);
        }
    }
    for (int64_t i = 0, end = 0, late = 0; i < cohort->n; i++) {
        while (late < cohort->n_late && cohort->entry[cohort->late[late]] < cohort->time[i]) {
            enter(self, cohort->late[late++]);
        }
        for (; end < cohort->n && cohort->time[end] == cohort->time[i] &&
               cohort->event[end] == cohort->event[i];
             end++) {
            set_of(self, end)->count +=
                self->risk != NULL ? cohort->event[end] : fs_is_lost(cohort, end);
        }
        leave(self, i);
    }
}

fs_exposures fs_event_exposures(fs_arena *arena, const fs_cohort *cohort, const double *risk)
{
    bool has_competing = risk != NULL && cohort->competes != NULL;
    const sweep self = {cohort,
                        risk,
                        FS_NEW(arena, risk_set, cohort->n_strata),
                        {FS_NEW(arena, double, cohort->n), FS_NEW(arena, double, cohort->n),
                         has_competing ? FS_NEW(arena, double, cohort->n) : NULL}};
    if (!arena->failed) {
        run(&self);
    }
    return self.exposures;
}

fs_exposures fs_censoring_exposures(fs_arena *arena, const fs_cohort *cohort)
{
    return fs_event_exposures(arena, cohort, NULL);
}
