/* The settings of a scan in space and time. */
#include "catalogue/catalogue.h"

static frailscan_status set_prospective(const fs_target *to)
{
    return frailscan_options_set_prospective(to->ctx, to->options, 1);
}

/* clang-format off */
const fs_entry FS_TIME_SETTINGS[] = {
    {"date", FS_AS_COLUMN, "COLUMN", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "scan space and time: the day, month or year of the row's cases, or of its diagnosis",
     .more = "The Poisson, Bernoulli, permutation, exponential and Cox scans take it."},
    {"interval", FS_AS_CHOICE, "none|year|month|week|day", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "the step of time (default that of dates in years or months); none scans space alone"},
    {"interval_length", FS_AS_COUNT, "N", FS_SCAN, FS_ANY_MODEL, "1",
     .help = "how many of those make an interval",
     .more = "Intervals are laid backwards from the end, and the first takes what is left.",
     .marks = FS_IMPLIED},
    {"study_period", FS_AS_TEXT, "FROM,TO", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "its first and last days, months or years (default the intervals that hold the dates)",
     .more = "Both are included."},
    {"trend", FS_AS_CHOICE, "none|log-linear|nonparametric", FS_SCAN, FS_OF_COUNTS, NULL,
     .help = "allow for a trend that the whole map shares"},
    {"prospective", FS_AS_SWITCH, NULL, FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "look only for clusters that last to the end of the study",
     .more = "Each then has a recurrence interval.",
     .needs = "date", .act[FS_ON_OPTIONS] = set_prospective},
    {"max_time_fraction", FS_AS_NUMBER, "SHARE", FS_SCAN, FS_ANY_MODEL, "0.5",
     .help = "the largest share of the study that a window lasts",
     .marks = FS_IMPLIED, .idle_without = "date", .idle_with = "max_span",
     .option_number = frailscan_options_set_max_time_fraction},
    {"max_span", FS_AS_COUNT, "N", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "in place of that share: the most intervals",
     .idle_without = "date", .option_count = frailscan_options_set_max_span},
    {"min_span", FS_AS_COUNT, "N", FS_SCAN, FS_ANY_MODEL, "1",
     .help = "the fewest intervals",
     .marks = FS_IMPLIED, .idle_without = "date", .option_count = frailscan_options_set_min_span},
    {.name = NULL},
};
/* clang-format on */
