/* A histogram of the replicates' maxima, against which the most likely cluster is judged. */
#include "present/page/page.h"
#include "present/page/plot.h"

enum { BINS_IN_A_STEP = 8, MOST_BINS = FS_MOST_TICKS * BINS_IN_A_STEP };

struct test {
    const char *name;
    const char *statistic;
    fs_series maxima;
    double observed;
    double p;
    int32_t cluster; /* the number of the one that leads */
};

/* An observed value far out would squeeze the histogram into one bar, so it is left off scale. */
static fs_axis statistic_axis(struct test test)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (int64_t i = 0; i < test.maxima.n; i++) {
        if (isfinite(test.maxima.values[i])) {
            low = fmin(low, test.maxima.values[i]);
            high = fmax(high, test.maxima.values[i]);
        }
    }
    if (low > high) {
        low = high = 0;
    }
    if (isfinite(test.observed) && test.observed - high <= 2 * (high - low)) {
        low = fmin(low, test.observed);
        high = fmax(high, test.observed);
    }
    return fs_axis_over(test.statistic, low, high);
}

/* Returns the largest count. */
static double count_bins(fs_series maxima, fs_axis axis, double counts[MOST_BINS])
{
    double largest = 0;
    for (int64_t i = 0; i < maxima.n; i++) {
        double place = (maxima.values[i] - axis.low) / axis.step * BINS_IN_A_STEP;
        int bin = (int)fmin(fmax(place, 0), axis.n_steps * BINS_IN_A_STEP - 1);
        largest = fmax(largest, ++counts[bin]);
    }
    return largest;
}

static void draw_bars(const fs_plot *plot, const double counts[MOST_BINS])
{
    int n_bins = plot->x.n_steps * BINS_IN_A_STEP;
    double width = (double)(PLOT_RIGHT - PLOT_LEFT) / n_bins;
    for (int bin = 0; bin < n_bins; bin++) {
        if (counts[bin] > 0) {
            double top = fmin(fs_plot_y(plot, counts[bin]), PLOT_BOTTOM - 1);
            fs_print(plot->out,
                     "<rect class='bar' x='%.1f' y='%.1f' width='%.1f' height='%.1f'>"
                     "<title>%.0f</title></rect>\n",
                     PLOT_LEFT + bin * width + 0.4, top, width - 0.8, PLOT_BOTTOM - top,
                     counts[bin]);
        }
    }
}

static void draw_observed(const fs_plot *plot, int32_t cluster, double observed)
{
    double x = fmax(fs_plot_x(plot, observed), PLOT_LEFT);
    bool off_scale = x > PLOT_RIGHT + 0.5;
    if (!off_scale) {
        fs_print(plot->out, "<path class='line observed' d='M%.1f %dV%d'/>", x, PLOT_TOP - 6,
                 PLOT_BOTTOM);
    }
    fs_print(plot->out, "<text class='label%s' x='%.1f' y='14'>Cluster %d: %s%s</text>\n",
             x > PLOT_RIGHT - 40 ? " end" : "", fmin(x + 4, PLOT_RIGHT + 4), cluster,
             fs_numeral_rounded(observed).text, off_scale ? ", off the scale →" : "");
}

static void put_test(fs_text *out, struct test test)
{
    double counts[MOST_BINS] = {0};
    fs_plot plot = {.out = out, .x = statistic_axis(test)};
    plot.y = fs_axis_over("Replicates", 0, fmax(5, count_bins(test.maxima, plot.x, counts)));
    fs_plot_open(&plot, "Histogram of the null distribution", 0);
    draw_bars(&plot, counts);
    if (!isnan(test.observed)) {
        draw_observed(&plot, test.cluster, test.observed);
    }
    fs_print(out,
             "</svg><figcaption><b>%s.</b> The largest statistic on the map in each of %s "
             "replicate%s with no cluster.",
             test.name, fs_numeral_count((double)test.maxima.n).text,
             fs_plural((double)test.maxima.n));
    if (!isnan(test.p)) {
        fs_print(out, " The rank of cluster %d among them gives p&nbsp;=&nbsp;%s.", test.cluster,
                 fs_numeral_p(test.p).text);
    }
    fs_put(out, "</figcaption></figure>\n");
}

/* Only the test to act on is drawn. */
void fs_put_null_distribution(const fs_view *view)
{
    const fs_cluster_view *lead = view->n_clusters > 0 ? view->ranked[0] : NULL;
    const fs_json *first = lead != NULL ? lead->values : NULL;
    struct test test = {view->model->calibration != NULL ? "Null distribution of the published test"
                                                         : "Null distribution",
                        view->model->statistic,
                        fs_series_in(view->record, "maxima"),
                        fs_number_at(first, "statistic"),
                        lead != NULL ? lead->p : NAN,
                        lead != NULL ? lead->number : 0};
    if (view->calibrated && view->model->calibration != NULL) {
        test.name = "Null distribution of the calibrated test";
        test.statistic = view->model->calibration->statistic;
        test.maxima = fs_series_in(view->record, "calibration_maxima");
        test.observed = fs_number_at(first, "calibration_statistic");
    }
    if (test.maxima.n > 0 && !fs_are_totals_withheld(view)) {
        put_test(view->out, test);
    }
}
