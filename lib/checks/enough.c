/* Whether there are enough data. A permutation test is exact with any number, but the frailty scans
 * draw their replicates from a fit, and rank them by a large-sample approximation. */
#include <math.h>

#include "checks/each.h"
#include "text/terminal.h"

/* The usual rule for a regression of events (Peduzzi, Concato, Feinstein and Holford 1995). */
static const double EVENTS_FOR_A_PARAMETER = 10;

/* The usual least number of groups from which to estimate a variance. A covariate of whole units
 * takes as many again. */
static const double UNITS_FOR_A_PARAMETER = 5;

static double occupied_units(const fs_checked *scan)
{
    double count = 0;
    for (int32_t k = 0; k < scan->n_units; k++) {
        count += scan->sizes[k] > 0;
    }
    return count;
}

/* Choosing a place among n units gains about as much likelihood by chance as fitting log n
 * parameters would. The map's level and the effect are two in any case. */
static double events_needed(const fs_checked *scan)
{
    return ceil(EVENTS_FOR_A_PARAMETER * fmax(2, log(occupied_units(scan))));
}

/* Of binomial trials, the rarer outcome. */
static double count_events(const fs_checked *scan)
{
    double events = 0;
    for (int32_t k = 0; k < scan->n_units; k++) {
        events += scan->observed[k];
    }
    return scan->n_trials > 0 ? fmin(events, scan->n_trials - events) : events;
}

static const char *name_of_events(const fs_checked *scan)
{
    return scan->cohort != NULL ? "event" : scan->n_trials > 0 ? "rarer outcome" : "case";
}

static bool has_background(const fs_checked *scan)
{
    const fs_population *population = scan->cohort != NULL ? scan->cohort->population : NULL;
    return population != NULL && fs_population_has_deaths(population);
}

static double background_deaths(const fs_cohort *cohort)
{
    double sum = 0;
    for (int64_t i = 0; i < cohort->n; i++) {
        sum +=
            fs_population_integral(cohort->population, i, fs_entry_of(cohort, i), cohort->time[i]);
    }
    return sum;
}

/* The log of an excess of d - b has the variance d / (d - b)^2, and that of a plain count of n has
 * 1 / n. So the deaths say as much as this many would with no background. */
static double worth_in_events(double deaths, double background)
{
    return deaths > background ? floor((deaths - background) * (deaths - background) / deaths) : 0;
}

frailscan_status fs_check_events(const fs_checked *scan, fs_check *check)
{
    if (scan->frailties == NULL) {
        return FRAILSCAN_OK;
    }
    double events = count_events(scan), needed = events_needed(scan);
    double units = occupied_units(scan);
    check->figures[0] = (fs_figure){"events", events, true};
    check->figures[1] = (fs_figure){"events_needed", needed, true};
    check->figures[2] = (fs_figure){"occupied_units", units, true};
    if (units < UNITS_FOR_A_PARAMETER) {
        return fs_conclude(scan, check, false,
                           "too few units: %.0f have data, and the frailties' variance needs %.0f",
                           units, UNITS_FOR_A_PARAMETER);
    }
    return fs_conclude(scan, check, events >= needed, "%s%s in %s, where %.0f are needed",
                       events >= needed ? "" : "too few events: ",
                       fs_show_counted(events, name_of_events(scan)).text,
                       fs_show_counted(units, "unit").text, needed);
}

frailscan_status fs_check_covariates(const fs_checked *scan, fs_check *check)
{
    if (scan->frailties == NULL || scan->n_coefficients == 0) {
        return FRAILSCAN_OK;
    }
    bool of_excess = has_background(scan);
    double events = count_events(scan), count = scan->n_coefficients;
    events = of_excess ? worth_in_events(events, background_deaths(scan->cohort)) : events;
    double units = occupied_units(scan);
    bool lacks_units = scan->cohort == NULL && units < UNITS_FOR_A_PARAMETER * count;
    bool passed = !lacks_units && events >= EVENTS_FOR_A_PARAMETER * count;
    check->figures[0] = (fs_figure){"coefficients", count, true};
    check->figures[1] = (fs_figure){"events_per_coefficient", events / count, false};
    check->figures[2] = (fs_figure){"units_per_coefficient", units / count, false};
    return fs_conclude(
        scan, check, passed, "%s%s%s for %s, where each needs %.0f",
        passed ? "" : "too many covariates: ", of_excess ? "excess deaths worth " : "",
        lacks_units ? fs_show_counted(units, "unit").text
                    : fs_show_counted(events, name_of_events(scan)).text,
        fs_show_counted(count, "coefficient").text,
        lacks_units ? UNITS_FOR_A_PARAMETER : EVENTS_FOR_A_PARAMETER);
}

frailscan_status fs_check_excess(const fs_checked *scan, fs_check *check)
{
    if (!has_background(scan)) {
        return FRAILSCAN_OK;
    }
    double deaths = count_events(scan), background = background_deaths(scan->cohort);
    double worth = worth_in_events(deaths, background), needed = events_needed(scan);
    check->figures[0] = (fs_figure){"deaths", deaths, true};
    check->figures[1] = (fs_figure){"expected_deaths", background, false};
    check->figures[2] = (fs_figure){"effective_events", worth, true};
    check->figures[3] = (fs_figure){"events_needed", needed, true};
    return fs_conclude(scan, check, worth >= needed,
                       "%s%s, against %s by the life table, say as much as %s would with no "
                       "background, and %.0f are needed",
                       worth >= needed ? "" : "too little excess mortality to compare places by: ",
                       fs_show_counted(deaths, "death").text, fs_show_number(background).text,
                       fs_show_counted(worth, "event").text, needed);
}
