#include "numeric/optimize.h"

#include <math.h>

enum { MAX_STEPS = 200 };

static const double GOLDEN_SECTION = 0.3819660112501051;

typedef struct {
    double x, value;
} point;

typedef struct {
    double lower, upper;
    point best, second, third;
    double step, step_before;
} search;

/* From the best point to the vertex of the parabola through all three; not finite if it has none.
 */
static double parabolic_step(const search *self)
{
    double to_second = self->best.x - self->second.x;
    double to_third = self->best.x - self->third.x;
    double a = to_second * (self->best.value - self->third.value);
    double b = to_third * (self->best.value - self->second.value);
    return (to_third * b - to_second * a) / (2 * (a - b));
}

/* A parabola is trusted only while it stays inside the bracket and its steps keep shrinking. */
static double next_x(search *self, double least_step)
{
    double x = self->best.x;
    double far_side = (x < (self->lower + self->upper) / 2 ? self->upper : self->lower) - x;
    double step = parabolic_step(self);
    if (fabs(self->step_before) > least_step && fabs(step) < fabs(self->step_before) / 2 &&
        x + step > self->lower && x + step < self->upper) {
        bool at_edge = fmin(x + step - self->lower, self->upper - x - step) < 2 * least_step;
        self->step_before = self->step;
        self->step = at_edge ? copysign(least_step, far_side) : step;
    } else {
        self->step_before = far_side;
        self->step = GOLDEN_SECTION * far_side;
    }
    return x + (fabs(self->step) >= least_step ? self->step : copysign(least_step, self->step));
}

static void record(search *self, point tried)
{
    if (tried.value >= self->best.value) {
        *(tried.x < self->best.x ? &self->upper : &self->lower) = self->best.x;
        self->third = self->second;
        self->second = self->best;
        self->best = tried;
        return;
    }
    *(tried.x < self->best.x ? &self->lower : &self->upper) = tried.x;
    if (tried.value >= self->second.value || self->second.x == self->best.x) {
        self->third = self->second;
        self->second = tried;
    } else if (tried.value >= self->third.value || self->third.x == self->best.x ||
               self->third.x == self->second.x) {
        self->third = tried;
    }
}

frailscan_status fs_maximize(fs_objective objective, void *data, double lower, double upper,
                             double tolerance, double *x, double *value)
{
    point start = {lower + GOLDEN_SECTION * (upper - lower), 0};
    FS_TRY(objective(data, start.x, &start.value));
    search self = {lower, upper, start, start, start, 0, 0};
    for (int32_t i = 0; i < MAX_STEPS; i++) {
        if (fmax(self.best.x - self.lower, self.upper - self.best.x) <= tolerance) {
            break;
        }
        point tried = {next_x(&self, tolerance / 2), 0};
        FS_TRY(objective(data, tried.x, &tried.value));
        record(&self, tried);
    }
    FS_GIVE(x, self.best.x);
    FS_GIVE(value, self.best.value);
    return FRAILSCAN_OK;
}
