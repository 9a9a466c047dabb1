/* The choice of a model, and the settings of the frailty models. */
#include <string.h>

#include "catalogue/given.h"
#include "text/words.h"

static frailscan_status set_intervals(const fs_target *to)
{
    return frailscan_frailty_set_intervals(to->ctx, to->model,
                                           (int32_t)fs_count_of(to->values, "intervals"),
                                           (frailscan_spacing)fs_choice_of(to->values, "spacing"));
}

static frailscan_status set_cuts(const fs_target *to)
{
    const char *text = fs_text_of(to->values, "cuts"), *rest = text;
    fs_arena arena = {0};
    double *cuts = FS_NEW(&arena, double, (int64_t)strlen(text) + 1);
    FS_CHECK_ARENA(to->ctx, &arena);
    int64_t n = 0;
    bool is_number = false;
    do {
        is_number = fs_take_number(&rest, ",", &cuts[n++]);
    } while (is_number && *rest++ == ',');
    frailscan_status status =
        is_number ? frailscan_frailty_set_cuts(to->ctx, to->model, n, cuts)
                  : FS_BAD_ARGUMENT(to->ctx, "it takes times between commas, not \"%s\"",
                                    fs_snippet_of(text).text);
    fs_arena_free(&arena);
    return status;
}

static frailscan_status set_exhaustive(const fs_target *to)
{
    return frailscan_frailty_set_exhaustive(to->ctx, to->model, 1);
}

static frailscan_status set_null(const fs_target *to)
{
    return frailscan_frailty_set_null(to->ctx, to->model,
                                      (frailscan_null)fs_choice_of(to->values, "null"));
}

/* clang-format off */
const fs_entry FS_MODEL_SETTINGS[] = {
    {"model", FS_AS_CHOICE, NULL, FS_SCANS, FS_ANY_MODEL, "frailty",
     .help = "the first six take survival times, and the others values or counts",
     .more = "For counts in units that differ by more than chance, choose poisson-frailty or "
             "bernoulli-frailty. The permutation scan takes dated cases alone."},
    {"generalized", FS_AS_NUMBERS, "A,B,C", FS_SCANS, FS_WITH_CONSTANTS, NULL,
     .help = "the constants of the generalized life distribution; 1,1,1 is the exponential"},
    {.name = NULL},
};

const fs_entry FS_FRAILTY_SETTINGS[] = {
    {"frailty", FS_AS_CHOICE, "car|iid|icar", FS_SCANS, FS_WITH_FRAILTY, "car",
     .help = "neighbours' frailties are correlated as estimated, not at all, or fully",
     .more = "Only iid works without neighbours."},
    {"null", FS_AS_CHOICE, "smooth|car", FS_SCANS, FS_WITH_FRAILTY, "smooth",
     .help = "the calibrated test's draws include smooth fields of risk, or are the frailty model's "
             "alone",
     .more = "Under `frailty=iid` the default is car.",
     .marks = FS_IMPLIED, .idle_with = "no_calibrate", .act[FS_ON_MODEL] = set_null},
    {"rho", FS_AS_NUMBER, "X", FS_SCANS, FS_WITH_FRAILTY, NULL,
     .help = "fix the CAR's correlation instead of estimating it",
     .needs = "frailty=car", .model_number = frailscan_frailty_set_rho},
    {"threshold", FS_AS_NUMBER, "X", FS_SCANS, FS_WITH_FRAILTY, "30",
     .help = "the Bayes factor from which the best window's fit is kept over the null fit",
     .model_number = frailscan_frailty_set_threshold},
    {"intervals", FS_AS_COUNT, "N", FS_SCANS, FS_WITH_BASELINE, "0",
     .help = "the intervals of the baseline hazard; 0 is one for every 20 distinct times, up to 200",
     .excludes = "cuts", .act[FS_ON_MODEL] = set_intervals},
    {"spacing", FS_AS_CHOICE, "quantiles|equal", FS_SCANS, FS_WITH_BASELINE, "quantiles",
     .help = "where the intervals are cut",
     .excludes = "cuts"},
    {"cuts", FS_AS_LIST, "T1,T2,...", FS_SCANS, FS_WITH_BASELINE, NULL,
     .help = "in place of those two: the times at which to cut",
     .act[FS_ON_MODEL] = set_cuts},
    {"precision_prior", FS_AS_NUMBERS, "SHAPE,RATE", FS_SCANS, FS_WITH_FRAILTY, "0.001,0.001",
     .help = "the gamma prior of the frailties' precision",
     .model_pair = frailscan_frailty_set_precision_prior},
    {"baseline_prior", FS_AS_NUMBERS, "SHAPE,RATE", FS_SCANS, FS_WITH_BASELINE, "0.001,0.001",
     .help = "the gamma prior of the precision of the log baseline's steps",
     .model_pair = frailscan_frailty_set_baseline_prior},
    {"rho_prior", FS_AS_NUMBERS, "A,B", FS_SCANS, FS_WITH_FRAILTY, "1,1",
     .help = "the beta prior of the CAR's correlation",
     .idle_without = "frailty=car", .idle_with = "rho",
     .model_pair = frailscan_frailty_set_rho_prior},
    {"effect_prior", FS_AS_NUMBER, "VARIANCE", FS_SCANS, FS_WITH_FRAILTY, "1000",
     .help = "the normal prior of a window's effect",
     .model_number = frailscan_frailty_set_effect_prior},
    {"coefficient_prior", FS_AS_NUMBER, "VARIANCE", FS_SCANS, FS_WITH_FRAILTY, "1000",
     .help = "the normal prior of each standardised coefficient",
     .model_number = frailscan_frailty_set_coefficient_prior},
    {"exhaustive", FS_AS_SWITCH, NULL, FS_SCANS, FS_WITH_FRAILTY, NULL,
     .help = "refit the model for every window, not only the contenders; hundreds of times slower",
     .act[FS_ON_MODEL] = set_exhaustive},
    {.name = NULL},
};
/* clang-format on */
