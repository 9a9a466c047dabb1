/* The calibrated statistic against its dense twin, on simulated data. */
#include "scan/method.h"
#include "support/calibration_twin.h"
#include "support/frailty.h"

typedef struct {
    outcome kind;
    frailscan_frailty frailty;
    int columns, rows;
    frailty_recipe recipe; /* of counts: `patients` is the mean count, and `variance` is iid */
} design;

/* clang-format off */
static const design DESIGNS[] = {
    {TIMES, FRAILSCAN_FRAILTY_CAR, 5, 4, {20, false, 0.5, 0.1, 0, 0, true, 0.2}},
    {TIMES, FRAILSCAN_FRAILTY_CAR, 5, 5, {15, true, 0.8, 0.1, 1.5, 4, true, 0.3}},
    {TIMES, FRAILSCAN_FRAILTY_ICAR, 5, 4, {4, true, 0.5, 0.05, -2.5, 3, false, 0.5}},
    {TIMES, FRAILSCAN_FRAILTY_IID, 9, 6, {10, false, 0, 0.1, 1, 5, true, 0.2}},
    {LIFE_TABLE, FRAILSCAN_FRAILTY_CAR, 5, 4, {30, true, 0.5, 0.1, 1, 3, true, 0.3}},
    {POISSON, FRAILSCAN_FRAILTY_CAR, 5, 5, {40, .variance = 0.02, .effect = 1.5}},
    {POISSON, FRAILSCAN_FRAILTY_CAR, 4, 4, {2, .variance = 0.2, .covariate = true}},
    {BINOMIAL, FRAILSCAN_FRAILTY_CAR, 5, 4, {30, .variance = 0.05, .effect = 2}},
    {BINOMIAL, FRAILSCAN_FRAILTY_IID, 5, 5, {3, .variance = 0.3}}};
/* clang-format on */

/* The first two units have the effect and the last two its opposite, so that each pair would hide
 * the other if it were left among the frailties. */
static frailscan_model *counts_model(design plan, uint64_t seed)
{
    int K = plan.columns * plan.rows, trials = plan.kind == BINOMIAL ? 2 : 100;
    fs_stream stream = test_stream(seed);
    double *cases = NEW(double, K), *people = NEW(double, K), *z = normal_values(K, seed + 1);
    for (int k = 0; k < K; k++) {
        double odds = exp(sqrt(plan.recipe.variance) * fs_random_normal(&stream) +
                          plan.recipe.effect * ((k < 2) - (k >= K - 2))) /
                      (trials - 1);
        people[k] = ceil(trials * plan.recipe.patients * (0.5 + fs_random_uniform(&stream)));
        for (int i = 0; i < people[k]; i++) {
            cases[k] += fs_random_uniform(&stream) < odds / (1 + odds);
        }
    }
    frailscan_areal *areal = NULL;
    frailscan_model *model = NULL;
    OK(frailscan_areal_new(ctx, K, cases, people, &areal));
    KEEP(areal, areal);
    if (plan.recipe.covariate) {
        OK(frailscan_areal_add_covariate(ctx, areal, "z", K, z));
    }
    OK(plan.kind == POISSON ? frailscan_poisson_frailty_new(ctx, areal, plan.frailty, &model)
                            : frailscan_bernoulli_frailty_new(ctx, areal, plan.frailty, &model));
    return KEEP(model, model);
}

static frailscan_model *model_of(const frailscan_graph *map, design plan, uint64_t seed)
{
    if (plan.kind == POISSON || plan.kind == BINOMIAL) {
        return counts_model(plan, seed);
    }
    frailscan_survival *patients = frailty_patients(map, plan.recipe, seed);
    if (plan.kind == LIFE_TABLE) {
        add_features(patients, FS_TAKES_LIFE_TABLE);
    }
    return calibrated_model(patients, plan.frailty);
}

/* Each design has two data sets, and a replicate of each. */
enum { CASES = 4 * COUNT(DESIGNS) };

/* A thousandth of the odds. */
static const double NEGLIGIBLE = 1e-3;

typedef struct {
    calibration_case code;
    const calibration_twin *twin;
} example;

static example example_of(int index, bool exactly)
{
    design plan = DESIGNS[index / 4];
    uint64_t seed = 1 + (uint64_t)index / 2;
    frailscan_graph *map = grid_map(plan.columns, plan.rows, 0.3, seed);
    int replicate = index % 2 ? 0 : OBSERVED_DATA;
    calibration_case code = calibration_of(map, model_of(map, plan, seed), replicate, exactly);
    ck_assert_int_gt(code.n_finalists, 0);
    return (example){code, calibration_twin_of(map, plan.kind, code)};
}

TEST_LOOP(the_odds_are_those_of_the_page, CASES)
{
    example self = example_of(_i, true);
    for (int i = 0; i < self.code.n_finalists; i++) {
        CLOSE(self.code.log_odds[i], twin_log_odds(self.twin, i), NEGLIGIBLE);
    }
    CLOSE(self.code.statistic, twin_statistic(self.twin), NEGLIGIBLE);
}

/* With each eta up to 0.3 from its mode, information is off by a factor of up to exp(0.3). So is a
 * log likelihood ratio, and log G by half of 0.3. The cells left out weigh about exp(-3). */
static double allowed_error(double statistic)
{
    return expm1(0.3) * statistic + 0.15 + exp(-3);
}

/* The search may keep a rival of the best window's direction and doubling of size. It ranks the two
 * without the weight on size, and each by a V whose relative SD is sqrt(2 / 256): allow 3 SDs. */
static double allowed_lead(twin_choice best)
{
    return 3 * sqrt(2 * 2.0 / 256) * best.ratio - best.log_prior;
}

TEST(the_approximations_cost_little_and_the_search_is_mostly_exact)
{
    int n_exact = 0, n_searches = 0;
    for (int index = 0; index < CASES; index++) {
        example self = example_of(index, false);
        double statistic = twin_statistic(self.twin);
        CLOSE(self.code.statistic, statistic, allowed_error(statistic));
        for (int i = 0; i < self.code.n_finalists; i++, n_searches++) {
            twin_choice best = twin_search(self.twin, i);
            ck_assert_double_ge(best.lead, 0);
            ck_assert_double_le(best.lead, allowed_lead(best));
            n_exact += best.lead == 0;
        }
    }
    ck_assert_int_gt(n_exact, n_searches / 2);
}
