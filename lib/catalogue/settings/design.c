/* The settings of simulated data. */
#include <string.h>

#include "catalogue/given.h"
#include "text/words.h"

static double number(const fs_target *to, const char *name)
{
    return fs_number_of(to->values, name);
}

static frailscan_status set_size(const fs_target *to)
{
    fs_arena arena = {0};
    double *sizes = FS_NEW(&arena, double, to->map_units);
    FS_CHECK_ARENA(to->ctx, &arena);
    double size = number(to, "size");
    for (int32_t unit = 0; unit < to->map_units; unit++) {
        sizes[unit] = size;
    }
    frailscan_status status = frailscan_design_set_sizes(to->ctx, to->design, to->map_units, sizes);
    fs_arena_free(&arena);
    return status;
}

static frailscan_status set_cluster(const fs_target *to)
{
    return frailscan_design_set_cluster(to->ctx, to->design, to->n_units, to->units,
                                        number(to, "effect"));
}

static frailscan_status set_fake_cluster(const fs_target *to)
{
    return frailscan_design_set_fake_cluster(
        to->ctx, to->design, to->n_units, to->units, number(to, "fake_effect"),
        (frailscan_adjustment)fs_choice_of(to->values, "adjust"));
}

static frailscan_status set_region(const fs_target *to)
{
    return frailscan_design_set_region(to->ctx, to->design, to->n_units, to->units);
}

/* The variance is set alone first, so that a refusal blames the right one of the two. */
static frailscan_status set_frailty_variance(const fs_target *to)
{
    return frailscan_design_set_frailty(to->ctx, to->design, 0, number(to, "frailty_variance"));
}

static frailscan_status set_frailty_rho(const fs_target *to)
{
    return frailscan_design_set_frailty(to->ctx, to->design, number(to, "frailty_rho"),
                                        number(to, "frailty_variance"));
}

static frailscan_status set_censoring(const fs_target *to)
{
    return frailscan_design_set_censoring(
        to->ctx, to->design, (frailscan_censoring)fs_choice_of(to->values, "censoring"),
        number(to, "censored_fraction"));
}

static frailscan_status set_strata(const fs_target *to)
{
    fs_numbers shares = fs_numbers_given(to->values, "stratum_share");
    return frailscan_design_set_strata(to->ctx, to->design, shares.at[0], shares.at[1],
                                       number(to, "stratum_effect"));
}

static frailscan_status set_autoregression(const fs_target *to)
{
    return frailscan_design_set_autoregression(to->ctx, to->design, to->weights,
                                               number(to, "autoregression"));
}

/* ---- Covariates ---- */

static bool is_a_drawn_column(const fs_settings *values, const char *name)
{
    static const struct {
        const char *name;
        unsigned traits;
        const char *setting; /* that brings it, or NULL */
    } columns[] = {{"unit", FS_OF_EVENTS | FS_OF_VALUES, NULL},
                   {"time", FS_OF_TIMES, NULL},
                   {"event", FS_OF_TIMES, NULL},
                   {"value", FS_OF_VALUES, NULL},
                   {"cases", FS_OF_COUNTS, NULL},
                   {"population", FS_OF_COUNTS, NULL},
                   {"controls", FS_OF_COUNTS, NULL},
                   {"entry", FS_OF_TIMES, "late_entry"},
                   {"stratum", FS_OF_TIMES, "stratum_share"},
                   {"start", FS_OF_TIMES, "background"},
                   {"age", FS_OF_TIMES, "background"},
                   {"region", FS_OF_TIMES, "background"}};
    bool found = false;
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        found = found || (fs_compare_folded(name, columns[i].name) == 0 &&
                          (values->traits & columns[i].traits) &&
                          (columns[i].setting == NULL || fs_is_set(values, columns[i].setting)));
    }
    return found;
}

/* "a=1,b=2" is two covariates, and not one with the name "a=1,b". */
static bool lists_several(const char *item)
{
    const char *equals = strchr(item, '='), *rest = equals != NULL ? equals + 1 : "";
    double coefficient = 0;
    return fs_take_number(&rest, ",", &coefficient) && *rest == ',';
}

static frailscan_status add_covariate(const fs_target *to, const char *item,
                                      frailscan_covariate_kind kind)
{
    char name[256] = "";
    const char *equals = strrchr(item, '='), *rest = equals != NULL ? equals + 1 : "";
    double coefficient = 0;
    if (equals == NULL || equals - item >= (ptrdiff_t)sizeof name || lists_several(item) ||
        !fs_take_number(&rest, "", &coefficient)) {
        return FS_BAD_ARGUMENT(to->ctx,
                               "it takes a name and a coefficient, such as age=0.3, not \"%s\"",
                               fs_snippet_of(item).text);
    }
    memcpy(name, item, (size_t)(equals - item));
    /* Python has always taken any name, and tells the drawn columns apart by their places. */
    return !to->values->is_lenient && is_a_drawn_column(to->values, name)
               ? FS_BAD_ARGUMENT(to->ctx, "the name \"%s\" is kept for another column", name)
               : frailscan_design_add_covariate(to->ctx, to->design, name, kind, coefficient);
}

static frailscan_status add_covariates(const fs_target *to, const char *setting,
                                       frailscan_covariate_kind kind)
{
    const fs_given *value = fs_given_for(to->values, setting);
    for (int32_t i = 0; i < value->n_items; i++) {
        FS_TRY(add_covariate(to, value->items[i], kind));
    }
    return FRAILSCAN_OK;
}

static frailscan_status add_normal(const fs_target *to)
{
    return add_covariates(to, "normal_covariate", FRAILSCAN_COVARIATE_NORMAL);
}

static frailscan_status add_binary(const fs_target *to)
{
    return add_covariates(to, "binary_covariate", FRAILSCAN_COVARIATE_BINARY);
}

enum { OF_AREAS = FS_OF_VALUES | FS_OF_COUNTS };

/* clang-format off */
const fs_entry FS_DESIGN_SETTINGS[] = {
    {"design", FS_AS_CHOICE, "survival|gaussian|poisson|bernoulli", FS_SIMULATE, FS_ANY_MODEL, "survival",
     .help = "the kind of data",
     .more = "In a power study it follows from the model."},
    {"size", FS_AS_NUMBER, "N", FS_DESIGNS, FS_OF_EVENTS, NULL,
     .help = "each unit's patients (default 10), population (Poisson, 100000) or cases plus "
             "controls (Bernoulli, 100)",
     .excludes = "sizes", .act[FS_ON_DESIGN] = set_size},
    {"sizes", FS_AS_TABLE, "FILE", FS_DESIGNS, FS_OF_EVENTS, NULL,
     .help = "the same for unequal units, in rows of unit and size"},
    {"baseline", FS_AS_NUMBER, "X", FS_DESIGNS, FS_ANY_MODEL, NULL,
     .help = "the hazard (default 0.5), mean (0), rate (0.0001) or probability (0.2) before any "
             "effect",
     .design_number = frailscan_design_set_baseline},
    {"cluster", FS_AS_UNITS, "A,B", FS_DESIGNS, FS_ANY_MODEL, NULL,
     .help = "plant a cluster on these units; @FILE reads them from a file",
     .needs = "effect", .act[FS_ON_DESIGN] = set_cluster},
    {"effect", FS_AS_NUMBER, "X", FS_DESIGNS, FS_ANY_MODEL, NULL,
     .help = "what it adds to the log hazard, mean, log rate or log odds: 0.69 doubles a hazard",
     .idle_without = "cluster"},
    {"frailty_variance", FS_AS_NUMBER, "X", FS_DESIGNS, FS_ANY_MODEL, NULL,
     .help = "give each unit a CAR random effect with this variance",
     .act[FS_ON_DESIGN] = set_frailty_variance},
    {"frailty_rho", FS_AS_NUMBER, "X", FS_DESIGNS, FS_ANY_MODEL, "0",
     .help = "its spatial correlation, from 0 to below 1",
     .idle_without = "frailty_variance", .act[FS_ON_DESIGN] = set_frailty_rho},
    {"normal_covariate", FS_AS_TEXTS, "NAME=X", FS_DESIGNS, FS_ANY_MODEL, NULL,
     .help = "a standard normal covariate and its coefficient; may be repeated",
     .act[FS_ON_DESIGN] = add_normal},
    {"binary_covariate", FS_AS_TEXTS, "NAME=X", FS_DESIGNS, FS_ANY_MODEL, NULL,
     .help = "likewise, a covariate that is 0 or 1 with equal chance",
     .act[FS_ON_DESIGN] = add_binary},
    {"censored_fraction", FS_AS_NUMBER, "SHARE", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "censor about this share of the patients",
     .act[FS_ON_DESIGN] = set_censoring},
    {"censoring", FS_AS_CHOICE, "administrative|random", FS_DESIGNS, FS_OF_TIMES, "administrative",
     .help = "at one time for all, or at independent exponential times",
     .idle_without = "censored_fraction"},
    {"region", FS_AS_UNITS, "A,B", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "units that are no cluster, but take the second number of the next three settings",
     .act[FS_ON_DESIGN] = set_region},
    {"background", FS_AS_NUMBERS, "RATE,RATE", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "patients also die as a population with this yearly rate at age 70, such as 0.02,0.02",
     .more = "Times are then in years, and effects are on the excess hazard.",
     .design_pair = frailscan_design_set_background},
    {"late_entry", FS_AS_NUMBERS, "TIME,TIME", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "patients enter at any time up to this",
     .design_pair = frailscan_design_set_late_entry},
    {"stratum_share", FS_AS_NUMBERS, "SHARE,SHARE", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "this share of the patients are in a second stratum",
     .needs = "stratum_effect", .act[FS_ON_DESIGN] = set_strata},
    {"stratum_effect", FS_AS_NUMBER, "X", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "what that stratum adds to the log hazard",
     .idle_without = "stratum_share"},
    {"competing_share", FS_AS_NUMBER, "SHARE", FS_DESIGNS, FS_OF_TIMES, NULL,
     .help = "this share would have a competing event, written as event 2",
     .design_number = frailscan_design_set_competing},
    {"autoregression", FS_AS_NUMBER, "RHO", FS_DESIGNS, FS_OF_VALUES, NULL,
     .help = "a Gaussian outcome follows a SAR model with this rho",
     .act[FS_ON_DESIGN] = set_autoregression},
    {"fake_cluster", FS_AS_UNITS, "A,B", FS_DESIGNS, OF_AREAS, NULL,
     .help = "areal data: a confounding curve makes these units look like a cluster",
     .needs = "fake_effect", .act[FS_ON_DESIGN] = set_fake_cluster},
    {"fake_effect", FS_AS_NUMBER, "X", FS_DESIGNS, OF_AREAS, NULL,
     .help = "what the curve adds there on average",
     .idle_without = "fake_cluster"},
    {"adjust", FS_AS_CHOICE, "functional|mean|none", FS_DESIGNS, OF_AREAS, "functional",
     .help = "the data carry that curve, its mean, or neither",
     .idle_without = "fake_cluster"},
    {"index", FS_AS_COUNT, "N", FS_DESIGNS, FS_ANY_MODEL, "0",
     .help = "which of the seed's data sets to draw, or which a power study begins with",
     .marks = FS_IMPLIED},
    {"data_sets", FS_AS_COUNT, "N", FS_POWER, FS_ANY_MODEL, "100",
     .help = "how many data sets to draw and scan"},
    {.name = NULL},
};
/* clang-format on */
