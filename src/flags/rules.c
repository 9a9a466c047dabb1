#include "flags/rules.h"

#include <stdlib.h>

#include "flags/values.h"

/* In the order of the choices of --model and of --design, and ended by 0. */
static const unsigned model_traits[] = {SURVIVAL | FRAILTY | BASELINE_HAZARD,
                                        SURVIVAL,
                                        SURVIVAL,
                                        SURVIVAL,
                                        SURVIVAL | GENERALIZED,
                                        SURVIVAL,
                                        GAUSSIAN,
                                        GAUSSIAN,
                                        GAUSSIAN | SAR,
                                        GAUSSIAN | SAR,
                                        POISSON,
                                        BERNOULLI,
                                        POISSON | FRAILTY,
                                        BERNOULLI | FRAILTY,
                                        PERMUTATION,
                                        0};
static const unsigned design_traits[] = {SURVIVAL, GAUSSIAN, POISSON, BERNOULLI, 0};

static const struct rule {
    enum flag flag;
    enum { NEEDS, EXCLUDES } kind;
    enum flag other;
    const char *choice; /* the value that `other` needs, if any */
} rules[] = {
    {FLAG_END, NEEDS, FLAG_START, NULL},
    {FLAG_CLOSING_DATE, NEEDS, FLAG_START, NULL},
    {FLAG_PERIOD, NEEDS, FLAG_START, NULL},
    {FLAG_LIFE_TABLE, NEEDS, FLAG_START, NULL},
    {FLAG_LIFE_TABLE, NEEDS, FLAG_AGE, NULL},
    {FLAG_AGE, NEEDS, FLAG_LIFE_TABLE, NULL},
    {FLAG_LIFE_TABLE_BY, NEEDS, FLAG_LIFE_TABLE, NULL},
    {FLAG_LIFE_TABLE_COLUMNS, NEEDS, FLAG_LIFE_TABLE, NULL},
    {FLAG_COMPETING, EXCLUDES, FLAG_CENSORED, NULL},
    {FLAG_EVENT, EXCLUDES, FLAG_CENSORED, NULL},
    {FLAG_EVENT_VALUE, EXCLUDES, FLAG_CENSORED, NULL},
    {FLAG_POPULATION, EXCLUDES, FLAG_CONTROLS, NULL},
    {FLAG_BASIS, NEEDS, FLAG_CURVES, NULL},
    {FLAG_BASIS_SIZE, NEEDS, FLAG_CURVES, NULL},
    {FLAG_INERTIA, NEEDS, FLAG_CURVES, NULL},

    {FLAG_PROSPECTIVE, NEEDS, FLAG_DATE, NULL},
    {FLAG_MAX_TIME_FRACTION, NEEDS, FLAG_DATE, NULL},
    {FLAG_MAX_SPAN, NEEDS, FLAG_DATE, NULL},
    {FLAG_MIN_SPAN, NEEDS, FLAG_DATE, NULL},
    {FLAG_MAX_SPAN, EXCLUDES, FLAG_MAX_TIME_FRACTION, NULL},

    {FLAG_LAYER, EXCLUDES, FLAG_MAP_SHEET, NULL},
    {FLAG_CONTIGUITY, EXCLUDES, FLAG_NEIGHBORS, NULL},
    {FLAG_SNAP, EXCLUDES, FLAG_NEIGHBORS, NULL},
    {FLAG_NEIGHBORS_FORMAT, NEEDS, FLAG_NEIGHBORS, NULL},
    {FLAG_NEIGHBORS_BY, NEEDS, FLAG_NEIGHBORS, NULL},

    {FLAG_SIZE, EXCLUDES, FLAG_SIZES, NULL},
    {FLAG_CLUSTER, NEEDS, FLAG_EFFECT, NULL},
    {FLAG_EFFECT, NEEDS, FLAG_CLUSTER, NULL},
    {FLAG_FRAILTY_RHO, NEEDS, FLAG_FRAILTY_VARIANCE, NULL},
    {FLAG_CENSORING, NEEDS, FLAG_CENSORED_FRACTION, NULL},
    {FLAG_STRATUM_SHARE, NEEDS, FLAG_STRATUM_EFFECT, NULL},
    {FLAG_STRATUM_EFFECT, NEEDS, FLAG_STRATUM_SHARE, NULL},
    {FLAG_LIFE_TABLE_OUTPUT, NEEDS, FLAG_BACKGROUND, NULL},
    {FLAG_FAKE_CLUSTER, NEEDS, FLAG_FAKE_EFFECT, NULL},
    {FLAG_FAKE_EFFECT, NEEDS, FLAG_FAKE_CLUSTER, NULL},
    {FLAG_ADJUST, NEEDS, FLAG_FAKE_CLUSTER, NULL},
    {FLAG_CURVES_OUTPUT, NEEDS, FLAG_FAKE_CLUSTER, NULL},

    {FLAG_INTERVALS, EXCLUDES, FLAG_CUTS, NULL},
    {FLAG_SPACING, EXCLUDES, FLAG_CUTS, NULL},
    {FLAG_RHO, NEEDS, FLAG_FRAILTY, "car"},
    {FLAG_RHO_PRIOR, NEEDS, FLAG_FRAILTY, "car"},
    {FLAG_RHO_PRIOR, EXCLUDES, FLAG_RHO, NULL},

    {FLAG_EQUAL_WEIGHTS, NEEDS, FLAG_NEIGHBORS, NULL},
    {FLAG_EQUAL_WEIGHTS, EXCLUDES, FLAG_NEAREST, NULL},
    {FLAG_EQUAL_WEIGHTS, EXCLUDES, FLAG_BEST_NEAREST, NULL},
    {FLAG_NEAREST, EXCLUDES, FLAG_BEST_NEAREST, NULL},

    {FLAG_MAX_FRACTION, EXCLUDES, FLAG_WINDOWS, NULL},
    {FLAG_MAX_UNITS, EXCLUDES, FLAG_WINDOWS, NULL},
    {FLAG_MAX_RADIUS, EXCLUDES, FLAG_WINDOWS, NULL},
    {FLAG_SHAPE, EXCLUDES, FLAG_WINDOWS, NULL},
    {FLAG_ELLIPSES, NEEDS, FLAG_SHAPE, "ellipses"},
    {FLAG_ELLIPSE_PENALTY, NEEDS, FLAG_SHAPE, "ellipses"},
    {FLAG_RESTRICT, NEEDS, FLAG_SHAPE, "flexible"},

    {FLAG_TITLE, NEEDS, FLAG_REPORT, NULL},
};

static enum flag kind_flag(const struct flags *flags)
{
    return flags->command == SIMULATE ? FLAG_DESIGN : FLAG_MODEL;
}

static const unsigned *traits_by_choice(const struct flags *flags)
{
    return flags->command == SIMULATE ? design_traits : model_traits;
}

/* Defaults are filled in only once the traits are known. */
static const char *kind_name(const struct flags *flags)
{
    enum flag kind = kind_flag(flags);
    return flags_has(flags, kind) ? flags_text(flags, kind) : flag_table[kind].fallback;
}

unsigned find_traits(const struct flags *flags)
{
    if (flags->command == GRAPH) {
        return 0;
    }
    int choice = find_choice(flag_table[kind_flag(flags)].placeholder, kind_name(flags));
    return traits_by_choice(flags)[choice] | (flags_given(flags, FLAG_AUTOREGRESSION) ? SAR : 0);
}

static bool check_traits(const struct flags *flags, const struct flag_row *row,
                         struct failure *failure)
{
    if (row->traits == 0 || (row->traits & flags->traits) != 0) {
        return true;
    }
    if (row->traits == SAR && flags->command == SIMULATE) {
        return fail_usage(failure, "--%s needs --autoregression", row->name);
    }
    unsigned suitable = 0;
    for (int choice = 0; traits_by_choice(flags)[choice] != 0; choice++) {
        suitable |= (traits_by_choice(flags)[choice] & row->traits) != 0 ? 1U << choice : 0;
    }
    const struct flag_row *kind = &flag_table[kind_flag(flags)];
    char *list = list_choices(kind->placeholder, suitable);
    failure_set(failure, FAILURE_USAGE, "--%s does not apply to --%s %s, only to %s", row->name,
                kind->name, kind_name(flags), list);
    free(list);
    return false;
}

static bool check_rule(const struct flags *flags, const struct rule *rule, struct failure *failure)
{
    const char *name = flag_table[rule->flag].name;
    const char *other = flag_table[rule->other].name;
    if (rule->kind == EXCLUDES) {
        return !flags_given(flags, rule->other) ||
               fail_usage(failure, "--%s cannot be used with --%s", name, other);
    }
    if (rule->choice != NULL) {
        return flags_is(flags, rule->other, rule->choice) ||
               fail_usage(failure, "--%s needs --%s %s", name, other, rule->choice);
    }
    return flags_given(flags, rule->other) || fail_usage(failure, "--%s needs --%s", name, other);
}

/* A start beside a time serves only to place that time in the calendar. */
static bool check_start(const struct flags *flags, struct failure *failure)
{
    static const struct rule from_dates[] = {{FLAG_START, NEEDS, FLAG_END, NULL},
                                             {FLAG_TIME, EXCLUDES, FLAG_START, NULL}};
    bool places_time = !flags_given(flags, FLAG_END) &&
                       (flags_given(flags, FLAG_PERIOD) || flags_given(flags, FLAG_LIFE_TABLE));
    return places_time ||
           ((!flags_given(flags, FLAG_TIME) || check_rule(flags, &from_dates[1], failure)) &&
            check_rule(flags, &from_dates[0], failure));
}

bool check_applies(const struct flags *flags, enum flag flag, struct failure *failure)
{
    bool applies = check_traits(flags, &flag_table[flag], failure);
    for (size_t i = 0; applies && i < sizeof rules / sizeof *rules; i++) {
        applies = rules[i].flag != flag || check_rule(flags, &rules[i], failure);
    }
    return applies && (flag != FLAG_START || check_start(flags, failure));
}

static bool require(const struct flags *flags, enum flag flag, struct failure *failure)
{
    const struct flag_row *row = &flag_table[flag];
    return flags_given(flags, flag) ||
           fail_usage(failure, "--%s %s is needed: %s", row->name, row->placeholder, row->help);
}

bool check_required(const struct flags *flags, struct failure *failure)
{
    if (flags->command == POWER && (flags->traits & PERMUTATION)) {
        return fail_usage(failure, "power has no design in time, which --model permutation needs");
    }
    bool has_curves = flags->command == SIMULATE && flags_is(flags, FLAG_ADJUST, "functional");
    return require(flags, flags->command == SCAN ? FLAG_DATA : FLAG_MAP, failure) &&
           (!(flags->traits & PERMUTATION) || require(flags, FLAG_DATE, failure)) &&
           (!(flags->traits & GENERALIZED) || require(flags, FLAG_GENERALIZED, failure)) &&
           (!has_curves || require(flags, FLAG_CURVES_OUTPUT, failure));
}
