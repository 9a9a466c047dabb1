#include "checks/each.h"
#include "text/print.h"

static const struct row {
    const char *name;
    fs_check_fn *run;
    const char *assumes, *advice;
} CHECKS[] = {
    {"events", fs_check_events, "there are enough events and units to test by",
     "The p-values and intervals are approximations that need more. Pool more years or more "
     "places, and do not act on this scan alone"},
    {"covariates", fs_check_covariates, "there are enough data for the covariates",
     "So many coefficients can fit chance, and make or hide a cluster. Adjust for fewer "
     "covariates, or merge their rare categories"},
    {"excess", fs_check_excess, "there is enough excess mortality to compare places by",
     "Only a very large cluster can then be found, so to find none says little. Pool more years, "
     "or scan the patients of worse prognosis alone"},
    {"left_out", fs_check_left_out, "rows are left out alike in every place",
     "If those rows differ from the others, that can pass for a cluster. Fill in their missing "
     "values, or scan again without the columns that lack them"},
    {"follow_up", fs_check_follow_up, "follow-up is alike in every place",
     "If places differ more early on than later, that can pass for a cluster: `horizon` ends "
     "everybody's follow-up at one time"},
    {"early_deaths", fs_check_early_deaths, "a unit's risk is the same early and late",
     "The calibrated p-values may be too small. Adjust for what decides early survival, such as "
     "stage, or scan the early and the late follow-up apart, with `horizon` and `entry`"},
};

enum { N_CHECKS = sizeof CHECKS / sizeof *CHECKS };

frailscan_status fs_conclude(const fs_checked *scan, fs_check *check, bool passed,
                             const char *format, ...)
{
    fs_text finding = {.bytes = FS_NEW(scan->scratch, char, FS_MESSAGE_SIZE),
                       .capacity = FS_MESSAGE_SIZE,
                       .is_fixed = true};
    FS_CHECK_ARENA(scan->ctx, scan->scratch);
    va_list arguments;
    va_start(arguments, format);
    fs_print_list(&finding, format, arguments);
    va_end(arguments);
    check->passed = passed;
    check->finding = finding.bytes;
    return FRAILSCAN_OK;
}

static frailscan_status run_one(fs_checked scan, const struct row *row, fs_arena *arena,
                                fs_check *check)
{
    fs_arena scratch = {0};
    scan.scratch = &scratch;
    *check = (fs_check){row->name, row->assumes, .advice = row->advice};
    frailscan_status status = row->run(&scan, check);
    if (status == FRAILSCAN_OK && check->finding != NULL) {
        check->finding = fs_copy_text(arena, check->finding);
        check->units =
            check->n_units > 0 ? FS_COPY(arena, int32_t, check->n_units, check->units) : NULL;
    }
    fs_arena_free(&scratch);
    FS_TRY(status);
    FS_CHECK_ARENA(scan.ctx, arena);
    return fs_poll(scan.ctx);
}

frailscan_status fs_checks_run(fs_checked scan, fs_arena *arena, int32_t *count,
                               const fs_check **checks)
{
    fs_check *next = FS_NEW(arena, fs_check, N_CHECKS);
    FS_CHECK_ARENA(scan.ctx, arena);
    *checks = next;
    for (const struct row *row = CHECKS; row < CHECKS + N_CHECKS; row++) {
        FS_TRY(run_one(scan, row, arena, next));
        if (next->finding != NULL && !next->passed) {
            fs_warn(scan.ctx, FS_FAILED_CHECK "%s. %s", next->finding, next->advice);
        }
        next += next->finding != NULL;
    }
    *count = (int32_t)(next - *checks);
    return FRAILSCAN_OK;
}
