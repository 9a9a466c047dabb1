#include "numeric/gamma.h"
#include "support/harness.h"

/* Shape, x, and R's pgamma(x, shape, lower.tail = FALSE, log.p = TRUE). */
static const double TAILS[][3] = {
    {0.001, 0.5, -7.48745475190646},   {0.3, 1e-08, -0.00444574701839885},
    {0.3, 1.29, -2.88317557216483},    {0.3, 1.31, -2.91064864360082},
    {2.5, 0.1, -0.000886531641887673}, {2.5, 3.5, -1.51122146928588},
    {2.5, 800, -790.255890865638},     {1000, 950, -0.0566282221901071},
    {1000, 1050, -2.83580781336852},
};

TEST_LOOP(tails_match_r_and_their_differences, COUNT(TAILS))
{
    const double h = 1e-6;
    fs_gamma gamma = fs_gamma_new(TAILS[_i][0]);
    double s = log(TAILS[_i][1]);
    fs_point at = fs_gamma_log_tail(&gamma, s);
    fs_point change =
        fs_point_add(fs_gamma_log_tail(&gamma, s + h), -1, fs_gamma_log_tail(&gamma, s - h));
    CLOSE(at.value / TAILS[_i][2], 1, 1e-11);
    CLOSE(change.value / (2 * h) / at.slope, 1, 1e-5);
    CLOSE(change.slope / (2 * h) / at.curvature, 1, 1e-5);
}

static const double SHAPES[] = {0.01, 0.5, 1, 3, 40, 1000};

static fs_point log_tail(const void *gamma, double s)
{
    return fs_gamma_log_tail(gamma, s);
}

TEST_LOOP(the_table_matches_on_and_off_its_range, COUNT(SHAPES))
{
    fs_arena arena = {0};
    fs_gamma gamma = fs_gamma_new(SHAPES[_i]);
    double middle = log(fmax(gamma.shape, 1));
    fs_gamma_table table = fs_gamma_table_new(&arena, gamma, middle - 6, middle + 3);
    for (int i = -7000; i < 4000; i += 7) {
        double s = i / 1000.0;
        fs_point exact = log_tail(&gamma, middle + s);
        fs_point quick = fs_gamma_table_sum(&table, 1, &s, middle);
        CLOSE(quick.value, exact.value, 1e-11 * (1 - exact.value));
        CLOSE(quick.slope, exact.slope, 1e-8 * (1 - exact.slope));
    }
    fs_arena_free(&arena);
}

typedef struct {
    fs_gamma gamma;
    double center;
} shifted_tail;

static fs_point shifted(const void *data, double x)
{
    const shifted_tail *self = data;
    return log_tail(&self->gamma, self->center + x);
}

/* At the radius that the generalized scan uses. */
TEST_LOOP(the_tail_is_smooth_enough_to_interpolate, COUNT(SHAPES))
{
    double radius = 0.5 / sqrt(fmax(SHAPES[_i], 1));
    for (int center = -12; center <= 12; center++) {
        shifted_tail tail = {fs_gamma_new(SHAPES[_i]), log(fmax(SHAPES[_i], 1)) + center * radius};
        fs_interpolant interpolant;
        OK(fs_interpolant_fit(ctx, shifted, &tail, radius, &interpolant));
        for (int i = -10; i <= 10; i++) {
            double exact = shifted(&tail, i * radius / 10).value;
            CLOSE(fs_interpolant_at(&interpolant, i * radius / 10).value, exact,
                  1e-11 * (1 - exact));
        }
    }
}

/* The generalized scan's bounds rest on these. */
TEST_LOOP(the_residual_life_stays_between_one_and_the_shape, COUNT(SHAPES) - 1)
{
    const double h = 1e-3;
    fs_gamma gamma = fs_gamma_new(SHAPES[_i]);
    double previous = NAN;
    for (int i = -8000; i < 8000; i++) {
        fs_point at = log_tail(&gamma, i * h);
        double residual = at.curvature / at.slope;
        CLOSE(residual, (gamma.shape + 1) / 2, fabs(gamma.shape - 1) / 2 + 1e-12);
        ck_assert(!(fabs(residual - previous) > h * fabs(gamma.shape - 1)));
        previous = residual;
    }
}
