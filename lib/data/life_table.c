#include "data/life_table.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/check.h"
#include "base/sort.h"

enum { LAST_YEAR = 9999 };

/* Outside infancy and great age, no population has lost 40% of its people year after year. */
enum { GREAT_AGE = 90 };
static const double INCREDIBLE_RATE = 0.5;

/* In old age, yearly rates are above 0.01 and mostly below 0.73, which is this much a day. */
enum { OLD_AGE = 80 };
static const double DAILY_RATE = 0.002;

static int32_t group_of(const fs_life_cells *cells, int64_t i)
{
    return cells->group != NULL ? cells->group[i] : 0;
}

fs_life_cell_name fs_name_life_cell(int32_t age, int32_t year, const char *group_name)
{
    char when[24] = "";
    if (year != 0) {
        snprintf(when, sizeof when, " in %d", year);
    }
    fs_life_cell_name name;
    snprintf(name.text, sizeof name.text, "age %d%s%s%.250s", age, when,
             group_name != NULL ? ", with " : "", group_name != NULL ? group_name : "");
    return name;
}

static fs_life_cell_name name_cell(const fs_life_cells *cells, int32_t group, int32_t year,
                                   int32_t age)
{
    if (cells->group == NULL || cells->group_names != NULL) {
        return fs_name_life_cell(age, year,
                                 cells->group != NULL ? cells->group_names[group] : NULL);
    }
    fs_life_cell_name name;
    snprintf(name.text, sizeof name.text, "age %d in %d, in group %d", age, year, group);
    return name;
}

static frailscan_status check_cell(frailscan_context *ctx, const fs_life_cells *cells, int64_t i)
{
    if (group_of(cells, i) < 0) {
        return FS_BAD_DATA(ctx, i, "group[%" PRId64 "] is %d, but groups are numbered from 0", i,
                           cells->group[i]);
    }
    if (cells->age[i] < 0 || cells->age[i] > FS_OLDEST_AGE) {
        return FS_BAD_DATA(ctx, i,
                           "the life table has an age of %d, but ages are whole years from 0 to %d",
                           cells->age[i], FS_OLDEST_AGE);
    }
    if (cells->year[i] < 1 || cells->year[i] > LAST_YEAR) {
        return FS_BAD_DATA(ctx, i, "the life table has the year %d, which is no calendar year",
                           cells->year[i]);
    }
    if (!(cells->rate[i] >= 0 && cells->rate[i] <= 1e100)) {
        return FS_BAD_DATA(
            ctx, i, "the life table's rate for %s is %g, but must be finite and not negative",
            name_cell(cells, group_of(cells, i), cells->year[i], cells->age[i]).text,
            cells->rate[i]);
    }
    return FRAILSCAN_OK;
}

/* A few such cells may be the noise of a small region, so it takes a quarter of them. */
static frailscan_status check_scale(frailscan_context *ctx, const fs_life_cells *cells)
{
    int64_t n_young = 0;
    int64_t n_incredible = 0;
    int64_t first = -1;
    for (int64_t i = 0; i < cells->n; i++) {
        bool is_young = cells->age[i] > 0 && cells->age[i] < GREAT_AGE;
        n_young += is_young;
        if (is_young && cells->rate[i] > INCREDIBLE_RATE && n_incredible++ == 0) {
            first = i;
        }
    }
    if (4 * n_incredible <= n_young) {
        return FRAILSCAN_OK;
    }
    return FS_BAD_DATA(
        ctx, first,
        "the life table gives %.4g deaths per person-year for %s, and %" PRId64
        " cells below age %d "
        "are as incredible: were probabilities of surviving given as rates, or those of dying as "
        "prob? Or are they per 1,000?",
        cells->rate[first],
        name_cell(cells, group_of(cells, first), cells->year[first], cells->age[first]).text,
        n_incredible, GREAT_AGE);
}

/* R's rate tables are by the day, and would leave nearly every death in the excess. */
static void warn_of_daily_rates(frailscan_context *ctx, const fs_life_cells *cells)
{
    int64_t n_old = 0;
    int64_t n_slight = 0;
    for (int64_t i = 0; i < cells->n; i++) {
        bool is_old = cells->age[i] >= OLD_AGE && cells->rate[i] > 0;
        n_old += is_old;
        n_slight += is_old && cells->rate[i] < DAILY_RATE;
    }
    if (2 * n_slight > n_old) {
        fs_warn(ctx,
                "most of the life table's rates from age %d are below %g a year, as no "
                "population's are. If they are per day, multiply them by 365.25",
                OLD_AGE, DAILY_RATE);
    }
}

static int compare_cells(const void *first, const void *second, const void *data)
{
    const fs_life_cells *cells = data;
    int32_t a = *(const int32_t *)first;
    int32_t b = *(const int32_t *)second;
    if (group_of(cells, a) != group_of(cells, b)) {
        return group_of(cells, a) - group_of(cells, b);
    }
    return cells->year[a] != cells->year[b] ? cells->year[a] - cells->year[b]
                                            : cells->age[a] - cells->age[b];
}

/* `order` has the `n` cells of one group, by year and age. */
static fs_life_page outline_page(const fs_life_cells *cells, int64_t n, const int32_t *order)
{
    int32_t youngest = FS_OLDEST_AGE;
    int32_t oldest = 0;
    for (int64_t i = 0; i < n; i++) {
        int32_t age = cells->age[order[i]];
        youngest = age < youngest ? age : youngest;
        oldest = age > oldest ? age : oldest;
    }
    int32_t first_year = cells->year[order[0]];
    return (fs_life_page){.first_age = youngest,
                          .n_ages = oldest - youngest + 1,
                          .first_year = first_year,
                          .n_years = cells->year[order[n - 1]] - first_year + 1};
}

static frailscan_status fill_page(frailscan_context *ctx, const fs_life_cells *cells, int64_t n,
                                  const int32_t *order, fs_life_page *page)
{
    int32_t group = group_of(cells, order[0]);
    for (int32_t i = 0; i < n || i < page->n_ages * page->n_years; i++) {
        int32_t cell = order[i < n ? i : n - 1];
        if (i > 0 && i < n && compare_cells(&order[i - 1], &cell, cells) == 0) {
            return FS_BAD_DATA(ctx, cell, "the life table has a second cell for %s",
                               name_cell(cells, group, cells->year[cell], cells->age[cell]).text);
        }
        int32_t year = page->first_year + i / page->n_ages;
        int32_t age = page->first_age + i % page->n_ages;
        if (i >= n || cells->year[cell] != year || cells->age[cell] != age) {
            return FS_BAD_DATA(ctx, -1,
                               "the life table has a gap: no cell for %s. It needs every single "
                               "age and year from its first to its last",
                               name_cell(cells, group, year, age).text);
        }
        page->rates[i] = cells->rate[cell];
    }
    return FRAILSCAN_OK;
}

/* Tables of probabilities close with certain death. A small region's rate may be 1 by chance, but
 * not in every year and group. */
static frailscan_status check_closing(frailscan_context *ctx, const fs_life_cells *cells)
{
    int64_t last = 0;
    bool closes = false;
    for (int64_t i = 0; i < cells->n; i++) {
        if (cells->age[i] >= cells->age[last]) {
            closes = cells->rate[i] == 1 && (closes || i == 0 || cells->age[i] > cells->age[last]);
            last = i;
        }
    }
    if (!closes) {
        return FRAILSCAN_OK;
    }
    return FS_BAD_DATA(
        ctx, last,
        "the life table closes with exactly 1, for %s, so these are probabilities of dying, not "
        "rates. A rate is -log(1 - qx).",
        name_cell(cells, group_of(cells, last), cells->year[last], cells->age[last]).text);
}

frailscan_status fs_check_life_rates(frailscan_context *ctx, const fs_life_cells *cells)
{
    FS_TRY(check_scale(ctx, cells));
    warn_of_daily_rates(ctx, cells);
    return check_closing(ctx, cells);
}

static frailscan_status fill_pages(frailscan_context *ctx, fs_arena *arena, fs_arena *scratch,
                                   const fs_life_cells *cells, frailscan_life_table *self)
{
    int64_t n = cells->n;
    int32_t *order = FS_NEW(scratch, int32_t, n);
    int32_t *spare = FS_NEW(scratch, int32_t, n);
    FS_CHECK_ARENA(ctx, scratch);
    for (int32_t i = 0; i < n; i++) {
        order[i] = i;
    }
    fs_sort(order, spare, n, sizeof *order, compare_cells, cells);
    int64_t last_group = group_of(cells, order[n - 1]);
    self->pages = FS_NEW(arena, fs_life_page, last_group < n ? last_group + 1 : n);
    double *rates = FS_NEW(arena, double, n);
    FS_CHECK_ARENA(ctx, arena);
    self->n_groups = 0;
    for (int64_t first = 0, end = 0; first < n; first = end) {
        while (end < n && group_of(cells, order[end]) == self->n_groups) {
            end++;
        }
        if (end == first) {
            return FS_BAD_DATA(ctx, -1, "the life table has no cell for group %d", self->n_groups);
        }
        fs_life_page *page = &self->pages[self->n_groups++];
        *page = outline_page(cells, end - first, order + first);
        page->rates = rates + first;
        FS_TRY(fill_page(ctx, cells, end - first, order + first, page));
    }
    return FRAILSCAN_OK;
}

frailscan_status fs_life_table_fill(frailscan_context *ctx, fs_arena *arena,
                                    const fs_life_cells *cells, frailscan_life_table *table)
{
    for (int64_t i = 0; i < cells->n; i++) {
        FS_TRY(check_cell(ctx, cells, i));
    }
    FS_TRY(fs_check_life_rates(ctx, cells));
    fs_arena scratch = {0};
    frailscan_status status = fill_pages(ctx, arena, &scratch, cells, table);
    fs_arena_free(&scratch);
    return status;
}

frailscan_status frailscan_life_table_new(frailscan_context *ctx, int64_t n, const int32_t *group,
                                          const int32_t *year, const int32_t *age,
                                          const double *rate, frailscan_life_table **table)
{
    FS_ENTER_NEW(ctx, table);
    FS_TRY(fs_check_count(ctx, "n", n, 1, FS_MAX_COUNT));
    FS_NEED(ctx, year);
    FS_NEED(ctx, age);
    FS_NEED(ctx, rate);
    fs_arena arena = {0};
    frailscan_life_table *self = FS_NEW(&arena, frailscan_life_table, 1);
    FS_CHECK_ARENA(ctx, &arena);
    const fs_life_cells cells = {n, group, year, age, rate, NULL};
    frailscan_status status = fs_life_table_fill(ctx, &arena, &cells, self);
    if (status == FRAILSCAN_OK) {
        fs_arena_move(&self->arena, &arena);
        *table = self;
    }
    fs_arena_free(&arena);
    return status;
}

void frailscan_life_table_free(frailscan_life_table *table)
{
    if (table != NULL) {
        fs_arena_free(&table->arena);
    }
}
