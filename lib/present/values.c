#include "present/values.h"

#include <string.h>

#include "present/wording.h"

static bool has_frailties(const fs_record_source *source)
{
    return source->result->arrays[FRAILSCAN_ARRAY_FRAILTY].n > 0;
}

static bool has_effects(const fs_record_source *source)
{
    return has_frailties(source) &&
           source->result->arrays[FRAILSCAN_ARRAY_CALIBRATION_MAXIMA].n > 0;
}

static bool has_medians(const fs_record_source *source)
{
    return source->model->survival != NULL &&
           fs_hazard_of(source->model->survival) == FS_PLAIN_HAZARD;
}

#define OF(name) FRAILSCAN_CLUSTER_##name

const fs_value FS_OF_CLUSTER[] = {
    {"units", FS_UNITS, .secrecy = FS_EXACT},
    {"direction", FS_OTHER, .secrecy = FS_PUBLIC},
    {"withheld", FS_OTHER, .secrecy = FS_PUBLIC, .column = "withheld"},
    {"start", FS_OTHER, .column = "start"},
    {"end", FS_OTHER, .column = "end"},
    {"significant", FS_BOOLEAN, OF(SIGNIFICANT), FS_PUBLIC, .column = "significant"},
    {"p_calibrated", FS_NUMBER, OF(P_CALIBRATED), FS_EXACT, .column = "p_calibrated"},
    {"p_value", FS_NUMBER, OF(P_VALUE), FS_EXACT, .column = "p_value"},
    {"p_gumbel", FS_NUMBER, OF(P_GUMBEL), FS_ROUNDED, .column = "p_gumbel"},
    {"recurrence_days", FS_NUMBER, OF(RECURRENCE_DAYS), .column = "recurrence_days"},
    {"statistic", FS_NUMBER, OF(STATISTIC), FS_ROUNDED, .column = "statistic"},
    {"calibration_statistic", FS_NUMBER, OF(CALIBRATION_STATISTIC), .secrecy = FS_ROUNDED},
    {"individuals", FS_COUNT, OF(INDIVIDUALS), FS_EXACT, .column = "individuals"},
    {"events", FS_COUNT, OF(EVENTS), FS_EXACT, .column = "events"},
    {"expected", FS_NUMBER, OF(EXPECTED), FS_ROUNDED, .column = "expected"},
    {"relative_risk", FS_RATIO, OF(RELATIVE_RISK), FS_ROUNDED, "relative_risk",
     .label = "Relative risk"},
    {"relative_risk_missing", FS_OTHER, .secrecy = FS_EXACT},
    {"effect", FS_RATIO, OF(EFFECT), FS_ROUNDED, "effect", "Effect", .applies = has_effects},
    {"effect_ci", FS_INTERVAL, OF(EFFECT_LOWER), FS_ROUNDED, "effect", .applies = has_effects},
    {"effect_missing", FS_OTHER, .secrecy = FS_EXACT},
    {"hazard_ratio", FS_RATIO, OF(HAZARD_RATIO), FS_ROUNDED, "hazard_ratio",
     .label = "Hazard ratio"},
    {"hazard_ratio_ci", FS_INTERVAL, OF(HAZARD_RATIO_LOWER), FS_ROUNDED, .column = "hazard_ratio"},
    {"hazard_ratio_missing", FS_OTHER, .secrecy = FS_EXACT},
    {"median_survival", FS_SIDES, OF(MEDIAN_SURVIVAL_INSIDE), FS_EXACT, "median_survival",
     "Median survival", .applies = has_medians},
    {"parameters", FS_PARAMETERS, .secrecy = FS_ROUNDED, .column = "", .label = ""},
    {"window", FS_WINDOW, OF(LISTED_WINDOW), FS_EXACT, .column = "window"},
    {"center", FS_UNIT, OF(CENTER), FS_EXACT, .column = "center"},
    {"radius", FS_NUMBER, OF(RADIUS), FS_EXACT, .column = "radius"},
    {"axis_ratio", FS_NUMBER, OF(AXIS_RATIO), FS_EXACT, .column = "axis_ratio"},
    {"angle", FS_NUMBER, OF(ANGLE), FS_EXACT, .column = "angle"},
    {"borderline", FS_BOOLEAN, OF(BORDERLINE), FS_EXACT, .column = "borderline"},
    {"rests_on", FS_UNIT, OF(RESTS_ON), FS_EXACT, "rests_on", .applies = has_frailties},
    {0}};

#undef OF
#define OF(name) FRAILSCAN_FIT_##name

/* A number's line shows KEY_sd and KEY_ci beside it. The baseline is dropped, since its intervals
 * end at individuals' own times. */
const fs_value FS_OF_FIT[] = {
    {"coefficients", FS_OTHER, .secrecy = FS_ROUNDED},
    {"coefficient_sds", FS_OTHER, .secrecy = FS_ROUNDED},
    {"curves", FS_OTHER, .secrecy = FS_ROUNDED},
    {"moran", FS_NUMBER, OF(MORAN), .label = "Moran's I", .heading = "Moran’s I of the outcome"},
    {"rho", FS_NUMBER, OF(RHO), FS_ROUNDED, .label = "Correlation, rho",
     .heading = "Spatial correlation ρ"},
    {"rho_sd", FS_NUMBER, OF(RHO_SD), .secrecy = FS_ROUNDED},
    {"rho_null", FS_NUMBER, OF(RHO_NULL), FS_ROUNDED, .heading = "ρ with no cluster"},
    {"variance", FS_NUMBER, OF(VARIANCE), FS_ROUNDED, .label = "Variance",
     .heading = "Variance σ²"},
    {"variance_sd", FS_NUMBER, OF(VARIANCE_SD), .secrecy = FS_ROUNDED},
    {"trend", FS_NUMBER, OF(TREND), .secrecy = FS_DROPPED},
    {"best_window", FS_UNITS, .secrecy = FS_EXACT},
    {"log_bayes_factor", FS_NUMBER, OF(LOG_BAYES_FACTOR), FS_ROUNDED,
     .heading = "Best window’s log Bayes factor"},
    {"delta_bic", FS_NUMBER, OF(DELTA_BIC), .heading = "Best window’s gain in BIC"},
    {"kept_window", FS_BOOLEAN, OF(KEPT_WINDOW), .secrecy = FS_PUBLIC},
    {"window_effect", FS_NUMBER, OF(WINDOW_EFFECT), FS_ROUNDED,
     .heading = "Best window’s log ratio"},
    {"window_effect_sd", FS_NUMBER, OF(WINDOW_EFFECT_SD), .secrecy = FS_ROUNDED},
    {"baseline_times", FS_SERIES, FRAILSCAN_ARRAY_BASELINE_TIMES, .secrecy = FS_DROPPED},
    {"baseline_hazard", FS_SERIES, FRAILSCAN_ARRAY_BASELINE_HAZARD, .secrecy = FS_DROPPED},
    {"frailties", FS_BY_UNIT, FRAILSCAN_ARRAY_FRAILTY, FS_ROUNDED, .column = "unit_frailty"},
    {"frailty_sds", FS_BY_UNIT, FRAILSCAN_ARRAY_FRAILTY_SD, FS_ROUNDED,
     .column = "unit_frailty_sd"},
    {"exceedance", FS_BY_UNIT, FRAILSCAN_ARRAY_EXCEEDANCE, FS_ROUNDED, .column = "unit_exceedance"},
    {"observed", FS_BY_UNIT, FRAILSCAN_ARRAY_OBSERVED, FS_EXACT, .column = "unit_observed"},
    {"expected", FS_BY_UNIT, FRAILSCAN_ARRAY_EXPECTED, FS_ROUNDED, .column = "unit_expected"},
    {"filtered", FS_BY_UNIT, FRAILSCAN_ARRAY_FILTERED, .column = "unit_filtered"},
    {0}};

const fs_value *fs_value_of(const fs_value *table, const char *key)
{
    while (table->key != NULL && strcmp(table->key, key) != 0) {
        table++;
    }
    return table;
}
