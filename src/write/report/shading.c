#include "write/report/shading.h"

#include <stdlib.h>

#include "alloc.h"

static int by_value(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The width of a shade, such that a few extreme units do not leave all the others pale. */
static double shade_width(const double *values, int32_t n, bool ratios, double level)
{
    double *distances = allocate(n, sizeof *distances);
    int64_t count = 0;
    for (int32_t unit = 0; unit < n; unit++) {
        distances[count] = fabs(ratios ? log(values[unit]) : values[unit] - level);
        count += isfinite(distances[count]) && distances[count] > 0;
    }
    qsort(distances, (size_t)count, sizeof *distances, by_value);
    double width = count > 0 ? distances[count * 9 / 10] / 2.75 : 1;
    free(distances);
    return width;
}

/* Ratios have a least width, so that differences of no consequence do not get strong colours. The
 * breaks are rounded, so that the key is exact. */
static void set_breaks(struct shading *shading, int32_t n, bool ratios, double level)
{
    double width = shade_width(shading->values, n, ratios, level);
    width = ratios ? fmin(fmax(width, 0.04), 0.6) : width;
    shading->decimals = ratios ? 2 : (int)fmax(0, 1 - floor(log10(width)));
    double precision = pow(10, fmin(shading->decimals, 300));
    for (int i = 0; i < N_SHADES - 1; i++) {
        double offset = (i + 1 - N_SHADES / 2.0) * width;
        shading->breaks[i] = round((ratios ? exp(offset) : level + offset) * precision) / precision;
    }
}

static void shade_frailties(struct shading *shading, struct series frailty)
{
    shading->name = "Relative hazard";
    shading->explanation = "Shades show each unit’s estimated frailty, as a hazard relative to "
                           "that of the average unit.";
    double level = series_sum(frailty) / (double)frailty.n;
    for (int64_t unit = 0; unit < frailty.n; unit++) {
        shading->values[unit] = exp(frailty.values[unit] - level);
    }
    set_breaks(shading, (int32_t)frailty.n, true, 1);
}

static void shade_counts(struct shading *shading, const struct page *page)
{
    shading->name = "Observed / expected";
    shading->explanation = "Shades show each unit’s count over that expected with no cluster. "
                           "These ratios are not smoothed, so small units vary widely by chance.";
    for (int32_t unit = 0; unit < page->n_units; unit++) {
        double expected = page->expected.values[unit];
        shading->values[unit] = expected > 0 ? page->observed.values[unit] / expected : NAN;
        shading->has_gaps |= !(expected > 0);
    }
    set_breaks(shading, page->n_units, true, 1);
}

static void shade_values(struct shading *shading, const struct page *page)
{
    shading->name = "Value";
    shading->explanation = "Shades show each unit’s value, before any adjustment, about the mean "
                           "of all units.";
    for (int32_t unit = 0; unit < page->n_units; unit++) {
        shading->values[unit] = page->observed.values[unit];
    }
    set_breaks(shading, page->n_units, false, series_sum(page->observed) / page->n_units);
}

struct shading shading_new(const struct page *page)
{
    struct shading shading = {.values = allocate(page->n_units, sizeof(double))};
    struct series frailty = page_series(page, FRAILSCAN_ARRAY_FRAILTY);
    if (frailty.n > 0) {
        shade_frailties(&shading, frailty);
    } else if (page->model->outcome->events != NULL) {
        shade_counts(&shading, page);
    } else {
        shade_values(&shading, page);
    }
    return shading;
}

void shading_free(struct shading *shading)
{
    free(shading->values);
}

int shade_of(const struct shading *shading, int32_t unit)
{
    double value = shading->values[unit];
    int shade = 1;
    while (shade < N_SHADES && value >= shading->breaks[shade - 1]) {
        shade++;
    }
    return isnan(value) ? 0 : shade;
}

void put_shading_key(const struct page *page, const struct shading *shading)
{
    enum { SWATCH = 60 };
    fprintf(page->out,
            "<svg class='shades' viewBox='0 0 %d 52' role='img' aria-label='Key to the shades'>\n"
            "<text class='start' y='12'>%s</text><text class='label' x='%d' y='12'>%s</text>"
            "<text class='end' x='%d' y='12'>%s</text>\n",
            N_SHADES * SWATCH, page->model->outcome->low, N_SHADES * SWATCH / 2, shading->name,
            N_SHADES * SWATCH, page->model->outcome->high);
    for (int i = 0; i < N_SHADES; i++) {
        fprintf(page->out, "<rect class='s%d' x='%d' y='20' width='%d' height='13'/>\n", i + 1,
                i * SWATCH, SWATCH);
    }
    for (int i = 0; i < N_SHADES - 1; i++) {
        fprintf(page->out, "<text class='break' x='%d' y='48'>%s</text>\n", (i + 1) * SWATCH,
                numeral_fixed(shading->breaks[i], shading->decimals).text);
    }
    fputs("</svg>\n", page->out);
}
