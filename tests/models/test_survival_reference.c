/* The LeukSurv data, against R's survival 3.5-3: coxph, survreg, survfit, and optim with pgamma. */
#include "scan/result.h"
#include "support/survival_twin.h"

static frailscan_result *scan_leuksurv(survival_model kind, bool adjusted, int64_t replicates)
{
    return run_scan(leuksurv_map(), survival_model_of(kind, leuksurv_patients(adjusted)),
                    options_with(replicates));
}

static void expect_cluster(const frailscan_result *result, int64_t cluster, const char *districts,
                           double statistic)
{
    ck_assert_str_eq(cluster_text(result, cluster), districts);
    CLOSE(cluster_value(result, cluster, FRAILSCAN_CLUSTER_STATISTIC), statistic, 1e-6);
}

static void expect_parameter(const frailscan_result *result, int64_t index, const char *name,
                             double inside, double outside)
{
    ck_assert_str_eq(result->parameter_names[index], name);
    CLOSE(result->clusters[0].inside[index] / inside, 1, 1e-8);
    CLOSE(result->clusters[0].outside[index] / outside, 1, 1e-8);
}

static void expect_coefficients(const frailscan_result *result, const double estimates[3],
                                const double sds[3])
{
    ck_assert_int_eq(result->n_coefficients, 3);
    for (int j = 0; j < 3; j++) {
        CLOSE(result->coefficients[j].estimate, estimates[j], 1e-5 * sds[j]);
        CLOSE(result->coefficients[j].sd, sds[j], 1e-5 * sds[j]);
    }
}

TEST(exponential)
{
    NEEDS_REFERENCE_DATA();
    frailscan_result *result = scan_leuksurv(MODEL_EXPONENTIAL, false, 999);
    expect_cluster(result, 0, "3 8", 11.824478);
    expect_cluster(result, 1, "9 12", 11.690634);
    expect_cluster(result, 2, "7", 8.061574);
    expect_parameter(result, 0, "mean", 327.546875, 656.37177914);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE), 0.4, 0.1);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO), 1.3323851395, 1e-8);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER), 1.7192531022, 1e-6);
}

TEST(adjusted_exponential)
{
    NEEDS_REFERENCE_DATA();
    frailscan_result *result = scan_leuksurv(MODEL_EXPONENTIAL, true, 999);
    expect_cluster(result, 0, "2 5 9 12 14", 36.583949);
    ck_assert_double_lt(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE), 0.02);
    expect_coefficients(result, (double[]){0.0386339161156, 0.110979784919, 0.00372276455362},
                        (double[]){0.0020235705787, 0.067667096099, 0.00050396429594});
}

TEST(weibull)
{
    NEEDS_REFERENCE_DATA();
    frailscan_result *result = scan_leuksurv(MODEL_WEIBULL, false, 0);
    expect_cluster(result, 0, "4 9 12", 8.123667);
    expect_parameter(result, 0, "shape", 0.41310264841, 0.52959552551);
    expect_parameter(result, 1, "scale", 1022.36392432416, 412.95021659922);
    expect_coefficients(scan_leuksurv(MODEL_WEIBULL, true, 0),
                        (double[]){0.0298418281982, 0.073178639716, 0.00293114776129},
                        (double[]){0.0020733016018, 0.067672427385, 0.00044967873927});
}

TEST(log_weibull)
{
    NEEDS_REFERENCE_DATA();
    frailscan_result *result = scan_leuksurv(MODEL_LOG_WEIBULL, false, 0);
    expect_cluster(result, 0, "3 8", 35.015469);
    expect_parameter(result, 0, "location", 607.27130627, 1316.72851390);
    expect_parameter(result, 1, "scale", 701.78838441, 1514.98044016);
    expect_coefficients(scan_leuksurv(MODEL_LOG_WEIBULL, true, 0),
                        (double[]){0.0275534678542, 0.098723604536, 0.00083036942605},
                        (double[]){0.0019642250112, 0.067578271618, 0.00048026780130});
}

TEST(generalized)
{
    NEEDS_REFERENCE_DATA();
    frailscan_model *model = NULL;
    OK(frailscan_generalized_new(ctx, leuksurv_patients(true), 1.7, 3, 0.5, &model));
    expect_coefficients(run_scan(leuksurv_map(), KEEP(model, model), options_with(0)),
                        (double[]){0.0251788444561, 0.060749646668, 0.00255836900777},
                        (double[]){0.0015125263467, 0.050913274099, 0.00033893083379});
}

TEST(cox)
{
    NEEDS_REFERENCE_DATA();
    frailscan_result *result = scan_leuksurv(MODEL_COX, true, 999);
    expect_cluster(result, 0, "2 5 9 12 14", 4.940778);
    ck_assert_int_eq(result->clusters[0].direction, FRAILSCAN_LOW);
    ck_assert_double_lt(cluster_value(result, 0, FRAILSCAN_CLUSTER_P_VALUE), 0.01);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_INDIVIDUALS), 234, 0);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_EVENTS), 193, 0);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO), 0.652687, 1e-6);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO_LOWER), 0.553727, 1e-6);
    CLOSE(cluster_value(result, 0, FRAILSCAN_CLUSTER_HAZARD_RATIO_UPPER), 0.769333, 1e-6);
    expect_coefficients(result, (double[]){0.0292348174184, 0.05897936087, 0.00301495044848},
                        (double[]){0.0021075718755, 0.06776050595, 0.00044280139983});
}

TEST_LOOP(kaplan_meier, 2)
{
    NEEDS_REFERENCE_DATA();
    const int32_t cluster[] = {1, 4, 8, 11, 13};
    const struct {
        int64_t steps;
        double patients, median, after_a_year;
    } sides[] = {{188, 234, 235, 0.39086990596}, {474, 809, 182, 0.36269042349}};
    frailscan_kaplan_meier *curve = NULL;
    OK(frailscan_kaplan_meier_new(ctx, leuksurv_patients(true), COUNT(cluster), cluster, _i,
                                  &curve));
    int64_t n = 0;
    const double *time = NULL;
    const double *survival = NULL;
    const double *at_risk = NULL;
    OK(frailscan_kaplan_meier_steps(ctx, KEEP(kaplan_meier, curve), &n, &time, &survival,
                                    &at_risk));
    ck_assert_int_eq(n, sides[_i].steps);
    CLOSE(at_risk[0], sides[_i].patients, 0);
    CLOSE(frailscan_kaplan_meier_median(curve), sides[_i].median, 0);
    while (time[n - 1] > 365) {
        n--;
    }
    CLOSE(survival[n - 1], sides[_i].after_a_year, 1e-10);
}
