/* Kaplan-Meier curves inside and outside the clusters. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "frailscan/kaplan_meier.h"
#include "write/report/page.h"
#include "write/report/plot.h"

enum { MOST_PLOTS = 4, ROW_HEIGHT = 16 };

struct curve {
    frailscan_kaplan_meier *handle;
    const char *name;
    const char *style;
    int64_t n; /* 0 if there is no curve */
    const double *time, *survival, *at_risk;
};

static struct curve curve_of(const struct page *page, struct cluster cluster, frailscan_side side)
{
    frailscan_context *ctx = page->report->ctx;
    struct curve curve = {.name = "Outside", .style = "outside"};
    if (side == FRAILSCAN_INSIDE) {
        curve = (struct curve){.name = "Inside", .style = cluster.high ? "high" : "low"};
    }
    if (frailscan_kaplan_meier_new(ctx, page->report->patients, cluster.n_units, cluster.units,
                                   side, &curve.handle) == FRAILSCAN_OK) {
        frailscan_kaplan_meier_steps(ctx, curve.handle, &curve.n, &curve.time, &curve.survival,
                                     &curve.at_risk);
    }
    return curve;
}

/* Every curve starts from certain survival at time 0. */
static void draw_curve(const struct plot *plot, struct curve curve)
{
    double *time = allocate(curve.n + 1, sizeof *time);
    double *survival = allocate(curve.n + 1, sizeof *survival);
    survival[0] = 1;
    memcpy(time + 1, curve.time, (size_t)curve.n * sizeof *time);
    memcpy(survival + 1, curve.survival, (size_t)curve.n * sizeof *survival);
    plot_line(plot, curve.style, true, curve.n + 1, time, survival);
    free(time);
    free(survival);
}

static void draw_name(const struct plot *plot, struct curve curve, int row)
{
    int x = PLOT_RIGHT - 170 + 90 * row;
    fprintf(plot->out,
            "<path class='line %s' d='M%d 10h22'/><text class='start' x='%d' y='14'>%s</text>\n",
            curve.style, x, x + 28, curve.name);
}

static void draw_numbers_at_risk(const struct plot *plot, struct curve curve, int row)
{
    int y = PLOT_HEIGHT + (row + 1) * ROW_HEIGHT;
    fprintf(plot->out, "<g class='at-risk %s'><text class='start' y='%d'>%s</text>", curve.style, y,
            curve.name);
    int64_t step = 0;
    for (int i = 0; i <= plot->x.n_steps; i++) {
        double time = axis_tick(plot->x, i);
        while (step < curve.n && curve.time[step] < time) {
            step++;
        }
        fprintf(plot->out, "<text x='%.1f' y='%d'>%s</text>", plot_x(plot, time) + (i == 0) * 8, y,
                numeral_count(step < curve.n ? curve.at_risk[step] : 0).text);
    }
    fputs("</g>\n", plot->out);
}

static struct shown median_of(struct curve curve)
{
    double median = frailscan_kaplan_meier_median(curve.handle);
    return isnan(median) ? (struct shown){"not reached"} : numeral_count(median);
}

static void put_plot(const struct page *page, int64_t cluster, const struct curve sides[2])
{
    FILE *out = page->out;
    double end = fmax(sides[0].time[sides[0].n - 1], sides[1].time[sides[1].n - 1]);
    struct plot plot = {out, axis_over(page_has(page, "options.start") ? "Days" : "Time", 0, end),
                        axis_over("Survival", 0, 1)};
    plot_open(&plot, "Kaplan–Meier curves", 2 * ROW_HEIGHT + 6);
    fprintf(out, "<text class='label start' y='%d'>At risk</text>\n", PLOT_HEIGHT);
    for (int row = 1; row >= 0; row--) {
        draw_curve(&plot, sides[row]);
        draw_name(&plot, sides[row], row);
        draw_numbers_at_risk(&plot, sides[row], row);
    }
    fprintf(out,
            "</svg><figcaption><b>Survival in cluster %" PRId64 ".</b> Kaplan–Meier curves, not "
            "adjusted for covariates. The median is %s inside and %s outside."
            "</figcaption></figure>\n",
            cluster + 1, median_of(sides[0]).text, median_of(sides[1]).text);
}

void put_survival_curves(const struct page *page)
{
    for (int64_t c = 0; page->report->patients != NULL && c < page->n_clusters; c++) {
        if (c >= MOST_PLOTS || !page_features(page, c)) {
            continue;
        }
        struct curve sides[2] = {curve_of(page, page->clusters[c], FRAILSCAN_INSIDE),
                                 curve_of(page, page->clusters[c], FRAILSCAN_OUTSIDE)};
        if (sides[0].n > 0 && sides[1].n > 0) {
            put_plot(page, c, sides);
        }
        frailscan_kaplan_meier_free(sides[0].handle);
        frailscan_kaplan_meier_free(sides[1].handle);
    }
}
