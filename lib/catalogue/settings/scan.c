/* The settings that every scan shares: its windows and its inference. */
#include <math.h>

#include "catalogue/given.h"
#include "text/words.h"

static frailscan_status set_direction(const fs_target *to)
{
    return frailscan_options_set_direction(
        to->ctx, to->options, (frailscan_direction)fs_choice_of(to->values, "direction"));
}

static frailscan_status set_shape(const fs_target *to)
{
    return frailscan_options_set_shape(to->ctx, to->options,
                                       (frailscan_shape)fs_choice_of(to->values, "shape"));
}

static frailscan_status set_secondary(const fs_target *to)
{
    return frailscan_options_set_secondary(
        to->ctx, to->options, (frailscan_secondary)fs_choice_of(to->values, "secondary"));
}

static frailscan_status set_seed(const fs_target *to)
{
    return frailscan_options_set_seed(to->ctx, to->options, fs_count_of(to->values, "seed"));
}

static frailscan_status set_no_calibration(const fs_target *to)
{
    return frailscan_model_set_calibration(to->ctx, to->model, 0);
}

static frailscan_status set_ellipses(const fs_target *to)
{
    enum { MOST_RATIOS = 32 };
    double ratios[MOST_RATIOS];
    int32_t angles[MOST_RATIOS];
    const char *text = fs_text_of(to->values, "ellipses"), *rest = text;
    int n = 0;
    do {
        double count = 0;
        if (n == MOST_RATIOS || !fs_take_number(&rest, ":", &ratios[n]) || *rest++ != ':' ||
            !fs_take_number(&rest, ",", &count) || count != floor(count) ||
            fabs(count) > INT32_MAX) {
            return FS_BAD_ARGUMENT(to->ctx, "it takes up to %d pairs such as 2:6,3:9, not \"%s\"",
                                   MOST_RATIOS, fs_snippet_of(text).text);
        }
        angles[n++] = (int32_t)count;
    } while (*rest++ == ',');
    return frailscan_options_set_ellipses(to->ctx, to->options, n, ratios, angles);
}

/* clang-format off */
const fs_entry FS_WINDOW_SETTINGS[] = {
    {"direction", FS_AS_CHOICE, "both|high|low", FS_SCANS, FS_ANY_MODEL, "both",
     .help = "high is a higher risk, so shorter survival, or a higher value",
     .act[FS_ON_OPTIONS] = set_direction},
    {"max_fraction", FS_AS_NUMBER, "SHARE", FS_SCANS, FS_ANY_MODEL, "0.5",
     .help = "the largest share of the patients, population or units that a window holds",
     .idle_with = "windows", .option_number = frailscan_options_set_max_fraction},
    {"max_units", FS_AS_COUNT, "N", FS_SCANS, FS_ANY_MODEL, NULL,
     .help = "the most units in a window; for flexible ones, the nearest that they lie among (15)",
     .idle_with = "windows", .option_count = frailscan_options_set_max_units},
    {"max_radius", FS_AS_NUMBER, "DISTANCE", FS_SCANS, FS_ANY_MODEL, NULL,
     .help = "the largest radius, in the map's unit, or in km for longitude and latitude",
     .more = "For an ellipse it is half the long axis.",
     .idle_with = "windows", .option_number = frailscan_options_set_max_radius},
    {"min_events", FS_AS_COUNT, "N", FS_SCANS, FS_OF_EVENTS | FS_OF_CASES_ALONE, NULL,
     .help = "the events that a high-risk window needs (default 2, or 0 for the frailty scans)",
     .more = "More than the data have in all is refused, unless the direction is low.",
     .option_count = frailscan_options_set_min_events},
    {"shape", FS_AS_CHOICE, "circles|ellipses|flexible", FS_SCANS, FS_ANY_MODEL, "circles",
     .help = "ellipses are scanned as well as circles; flexible windows are any connected sets",
     .idle_with = "windows", .act[FS_ON_OPTIONS] = set_shape},
    {"ellipses", FS_AS_LIST, "RATIO:ANGLES,...", FS_SCANS, FS_ANY_MODEL, "1.5:4,2:6,3:9,4:12,5:15",
     .help = "their axis ratios, and at how many angles",
     .needs = "shape=ellipses", .act[FS_ON_OPTIONS] = set_ellipses},
    {"ellipse_penalty", FS_AS_NUMBER, "POWER", FS_SCANS, FS_ANY_MODEL, "0.5",
     .help = "how far long ellipses are held back; 0 is not at all",
     .more = "The statistic of an ellipse of ratio s is multiplied by 4s/(s+1)^2 to this power.",
     .idle_without = "shape=ellipses", .option_number = frailscan_options_set_ellipse_penalty},
    {"restrict", FS_AS_NUMBER, "ALPHA", FS_SCANS, FS_OF_COUNTS, NULL,
     .help = "flexible windows hold only units whose own mid-p value is below this, such as 0.2",
     .idle_without = "shape=flexible", .option_number = frailscan_options_set_restrict},
    {"windows", FS_AS_TABLE, "FILE", FS_SCANS, FS_ANY_MODEL, NULL,
     .help = "scan only these windows, in rows of window and unit",
     .more = "The output gives each cluster its window's name."},
    {.name = NULL},
};

const fs_entry FS_INFERENCE_SETTINGS[] = {
    {"seed", FS_AS_SEED, "N", FS_SCAN | FS_DESIGNS, FS_ANY_MODEL, "1",
     .help = "from 0 to 2^63-1; the same seed gives the same result",
     .act[FS_ON_OPTIONS] = set_seed},
    {"replicates", FS_AS_COUNT, "N", FS_SCANS, FS_ANY_MODEL, "999",
     .help = "Monte Carlo replicates behind the p-values",
     .more = "With 0 there are no p-values.",
     .option_count = frailscan_options_set_replicates},
    {"early_stop", FS_AS_COUNT, "N", FS_SCANS, FS_ANY_MODEL, NULL,
     .help = "stop once this many replicates have reached the observed statistic",
     .more = "By default all of the model's own replicates run, but those of a calibration stop "
             "once the p-value is plainly above twice the level.",
     .option_count = frailscan_options_set_early_stop},
    {"no_calibrate", FS_AS_SWITCH, NULL, FS_SCANS, FS_WITH_FRAILTY | FS_WITH_WEIGHTS, NULL,
     .help = "frailty and SAR: leave out the calibrated p-value; the published one is often too "
             "small",
     .act[FS_ON_MODEL] = set_no_calibration},
    {"level", FS_AS_NUMBER, "P", FS_SCANS, FS_ANY_MODEL, "0.05",
     .help = "a p-value at or below this is significant",
     .option_number = frailscan_options_set_level},
    {"max_clusters", FS_AS_COUNT, "N", FS_SCAN, FS_ANY_MODEL, "10",
     .help = "the most clusters to list, significant or not",
     .option_count = frailscan_options_set_max_clusters},
    {"secondary", FS_AS_CHOICE, "disjoint|sequential", FS_SCAN, FS_ANY_MODEL, "disjoint",
     .help = "further clusters overlap no earlier one, or come from scanning again without each "
             "significant one",
     .act[FS_ON_OPTIONS] = set_secondary},
    {.name = NULL},
};
/* clang-format on */
