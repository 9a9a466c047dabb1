/* The journeys through a report. */
#include "robustness/journeys.h"

enum { FORMATS = FRAILSCAN_FORMAT_EXACT_JSON + 1 };

static const char *const IDS[UNITS] = {"a", "b", "<c>", "=d", "é", "f\"", "g;", "\xff", ""};

static frailscan_report *make_report(const frailscan_model *model, const frailscan_options *options)
{
    frailscan_graph *graph = make_map();
    frailscan_result *result = NULL;
    STEP(frailscan_scan(CTX, NEEDED(graph), NEEDED(model), AS_IS(options), MADE(result, &result)));
    frailscan_report *report = NULL;
    STEP(frailscan_report_new(CTX, NEEDED(graph), NEEDED(model), OR(options, NULL), NEEDED(result),
                              MADE(report, &report)));
    release(graph);
    release(model);
    release(options);
    release(result);
    return report;
}

static void read_report(frailscan_report *report)
{
    for (int format = 0; format < FORMATS; format++) {
        int64_t size = 0;
        const char *text = "";
        STEP(frailscan_report_render(CTX, NEEDED(report), INDEX32(format, FORMATS), OUT(&size),
                                     OUT(&text)));
        note((double)size);
        note_text(text);
    }
}

static void outline(frailscan_report *report)
{
    frailscan_polygons *borders = NULL;
    STEP(frailscan_polygons_new(CTX, AS_IS(UNITS), AS_IS(FRAILSCAN_PLANAR),
                                MADE(polygons, &borders)));
    for (int unit = 0; unit < UNITS; unit++) {
        const double x[] = {unit, unit + 1, unit}, y[] = {0, 0, 1};
        STEP(frailscan_polygons_add_ring(CTX, NEEDED(borders), AS_IS(unit),
                                         AS_IS(FRAILSCAN_RING_OUTER), AS_IS(3), AS_IS(x),
                                         AS_IS(y)));
    }
    STEP(frailscan_report_set_outlines(CTX, NEEDED(report), NEEDED(borders)));
    release(borders);
}

void travel_survival_report(void)
{
    frailscan_survival *patients = make_patients();
    frailscan_model *model = NULL;
    STEP(frailscan_exponential_new(CTX, NEEDED(patients), MADE(model, &model)));
    frailscan_report *report = make_report(model, make_options());
    STEP(frailscan_report_set_ids(CTX, NEEDED(report), MATCHING(UNITS), NEEDED(IDS)));
    STEP(frailscan_report_set_text(CTX, NEEDED(report), TEXT("title"), TEXT("A <title>")));
    STEP(frailscan_report_set_json(CTX, NEEDED(report), TEXT("options.a"), TEXT("[1, \"b\"]")));
    STEP(frailscan_report_add_warning(CTX, NEEDED(report), TEXT("beware")));
    outline(report);
    read_report(report);

    const char *saved = "";
    STEP(frailscan_report_render(CTX, NEEDED(report), AS_IS(FRAILSCAN_FORMAT_SAVED_WITH_OUTLINES),
                                 AS_IS(NULL), AS_IS(&saved)));
    frailscan_report *loaded = NULL;
    STEP(frailscan_report_load(CTX, TEXT(saved), MADE(report, &loaded)));
    release(report);
    STEP(frailscan_report_set_suppression(CTX, NEEDED(loaded), NATURAL(3)));
    read_report(loaded);
}

void travel_count_report(void)
{
    frailscan_areal *areal = make_areal(true);
    frailscan_model *model = NULL;
    STEP(frailscan_poisson_new(CTX, NEEDED(areal), MADE(model, &model)));
    frailscan_options *options = make_options();
    STEP(frailscan_options_add_window(CTX, NEEDED(options), SIZE(2), INTEGERS(CORNER, 2)));
    static const int32_t far[] = {UNITS - 1};
    STEP(frailscan_options_add_window(CTX, NEEDED(options), SIZE(1), INTEGERS(far, 1)));
    frailscan_report *report = make_report(model, options);
    STEP(frailscan_report_set_window_names(CTX, NEEDED(report), MATCHING(2), NEEDED(IDS)));
    STEP(frailscan_report_set_suppression(CTX, NEEDED(report), NATURAL(5)));
    read_report(report);
}
