#include "read/satscan/satscan.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "read/satscan/settings.h"
#include "system/system.h"

/* SaTScan's codes. */
enum model {
    POISSON_MODEL,
    BERNOULLI_MODEL,
    PERMUTATION_MODEL,
    EXPONENTIAL_MODEL = 4,
    NORMAL_MODEL
};
enum analysis { SPATIAL = 1, RETROSPECTIVE = 3, PROSPECTIVE };

struct study {
    const char *path;
    struct settings settings;
    struct words *words;
    int model, analysis;
    bool has_dates, is_lonlat;
};

FS_PRINTF(2, 3) static void add(struct study *study, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *word = allocate((int64_t)length + 1, 1);
    va_start(arguments, format);
    vsnprintf(word, (size_t)length + 1, format, arguments);
    va_end(arguments);
    struct words *words = study->words;
    words->texts = make_room(words->texts, words->count, sizeof *words->texts);
    words->texts[words->count++] = word;
}

void words_free(struct words *words)
{
    for (int i = 0; i < words->count; i++) {
        free(words->texts[i]);
    }
    free(words->texts);
}

/* The word that a code stands for. A code that has none is refused, for `reason`. */
static const char *choose(struct study *study, const char *key, int fallback, size_t n_choices,
                          const char *const *choices, const char *reason)
{
    size_t code = (size_t)setting_whole(&study->settings, key, fallback);
    if (code < n_choices && choices[code] != NULL) {
        return choices[code];
    }
    refuse_setting(&study->settings, key, reason);
    return "";
}

#define CHOOSE(study, key, fallback, choices, reason)                                              \
    choose(study, key, fallback, sizeof(choices) / sizeof *(choices), choices, reason)

static void add_analysis(struct study *study)
{
    static const char *const models[] = {"poisson", "bernoulli",   "permutation",
                                         NULL,      "exponential", "gaussian"};
    static const char *const directions[] = {NULL, "high", "low", "both"};
    struct settings *settings = &study->settings;
    add(study, "--model=%s",
        CHOOSE(study, "ModelType", 0, models,
               "is a model that frailscan does not have. It has 0 (Poisson), 1 (Bernoulli), 2 "
               "(space-time permutation), 4 (exponential) and 5 (normal)"));
    add(study, "--direction=%s", CHOOSE(study, "ScanAreas", 1, directions, "is not 1, 2 or 3"));
    study->model = setting_whole(settings, "ModelType", POISSON_MODEL);
    study->analysis = setting_whole(settings, "AnalysisType", SPATIAL);
    bool in_time = study->analysis == RETROSPECTIVE || study->analysis == PROSPECTIVE;
    if (study->analysis != SPATIAL && (!in_time || study->model == NORMAL_MODEL)) {
        refuse_setting(settings, "AnalysisType",
                       "is an analysis that frailscan does not have. It has 1 (purely spatial), "
                       "and but for the normal model 3 and 4 (space-time)");
    }
    int precision = setting_whole(settings, "PrecisionCaseTimes", 1);
    study->has_dates = precision > 0;
    if (precision > 3 || (in_time && !study->has_dates)) {
        refuse_setting(settings, "PrecisionCaseTimes",
                       "will not do: frailscan needs dates in years (1), months (2) or days (3)");
    }
}

/* ---- Files ---- */

/* What the first row of a file shows of its layout. */
struct shape {
    int n_fields;
    bool has_year_last; /* in its third field */
};

static struct shape shape_of(const char *text)
{
    struct shape shape = {0};
    for (text += strspn(text, " \t\n"); *text != '\0' && *text != '\n';
         text += strspn(text, " \t")) {
        size_t length = strcspn(text, " \t\n");
        if (++shape.n_fields == 3 && length > 5) {
            shape.has_year_last = strspn(text + length - 4, "0123456789") == 4;
        }
        text += length;
    }
    return shape;
}

/* Only an ordinary file is opened: a device or a pipe could do more than be read. */
static struct shape add_file(struct study *study, const char *key, const char *flag)
{
    struct settings *settings = &study->settings;
    const char *name = setting_text(settings, key);
    int folder = (int)(file_name(study->path) - study->path);
    char *path = is_absolute(name) ? copy_string(name)
                 : folder > 0      ? format_string("%.*s%s", folder, study->path, name)
                                   : format_string("./%s", name);
    struct text text = {0};
    struct shape shape = {0};
    if (path_status(path).type != PLAIN_FILE) {
        refuse_setting(settings, key,
                       "is not a file that can be read. A path starts from the parameter file's "
                       "folder");
    } else if (!settings->failed) {
        settings->failed = !text_read(path, &(struct file_format){0}, &text, settings->failure);
        shape = settings->failed ? shape : shape_of(text.bytes);
    }
    add(study, "--%s=%s", flag, path);
    text_free(&text);
    free(path);
    return shape;
}

static void add_map(struct study *study)
{
    if (add_file(study, "CoordinatesFile", "map").n_fields != 3) {
        refuse_setting(&study->settings, "CoordinatesFile",
                       "must have an id and two coordinates on each line");
    }
    add(study, "--map-id=1");
    add(study, study->is_lonlat ? "--lat=2" : "--x=2");
    add(study, study->is_lonlat ? "--lon=3" : "--y=3");
    add(study, "--coordinates=%s", study->is_lonlat ? "lonlat" : "planar");
}

static void add_strata(struct study *study, int first, int last)
{
    enum { MOST_STRATA = 20 };
    char list[4 * MOST_STRATA] = "";
    if (last - first >= MOST_STRATA) {
        refuse_setting(&study->settings, "CaseFile", "has too many columns of categories");
        return;
    }
    for (int column = first; column <= last; column++) {
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%d", used > 0 ? "," : "", column);
    }
    if (first <= last) {
        add(study, "--strata=%s", list);
    }
}

static void add_cases(struct study *study)
{
    struct settings *settings = &study->settings;
    struct shape cases = add_file(study, "CaseFile", "data");
    int next = study->has_dates ? 4 : 3;
    add(study, "--no-header");
    add(study, "--delimiter=space");
    add(study, "--decimal=point");
    add(study, "--unit=1");
    add(study, study->model >= EXPONENTIAL_MODEL ? "--count=2" : "--cases=2");
    if (study->model == EXPONENTIAL_MODEL) {
        add(study, "--time=%d", next++);
        add(study, "--censored=%d", next++);
    } else if (study->model == NORMAL_MODEL) {
        add(study, "--value=%d", next++);
    } else if (study->model == BERNOULLI_MODEL) {
        add_file(study, "ControlFile", "controls");
    } else {
        add_strata(study, next, cases.n_fields);
        next = cases.n_fields < next ? next : cases.n_fields + 1;
    }
    if (study->model == POISSON_MODEL &&
        add_file(study, "PopulationFile", "population").n_fields != next - study->has_dates) {
        refuse_setting(settings, "PopulationFile",
                       "must have an id, a date, a population and the case file's categories");
    }
    if (cases.n_fields != next - 1) {
        refuse_setting(settings, "CaseFile",
                       "does not have the columns that ModelType and PrecisionCaseTimes call for. "
                       "The exponential model needs its column of censoring, and the normal model "
                       "takes no weights");
    }
    if (study->has_dates && study->model != NORMAL_MODEL) {
        add(study, "--date=3");
        add(study, "--date-format=%s", cases.has_year_last ? "mdy" : "ymd");
    }
}

/* ---- Windows ---- */

/* Pairs each of EllipseShapes with one of EllipseAngles. */
static void add_ellipses(struct study *study)
{
    static const char *const penalties[] = {"0", "0.5", "1"};
    struct settings *settings = &study->settings;
    const char *ratios = setting_text(settings, "EllipseShapes");
    const char *angles = setting_text(settings, "EllipseAngles");
    char *pairs = allocate((int64_t)(2 * (strlen(ratios) + strlen(angles)) + 1), 1);
    for (char *end = pairs; *ratios != '\0' && *angles != '\0';) {
        size_t lengths[] = {strcspn(ratios, ","), strcspn(angles, ",")};
        end += sprintf(end, "%s%.*s:%.*s", end > pairs ? "," : "", (int)lengths[0], ratios,
                       (int)lengths[1], angles);
        ratios += lengths[0] + (ratios[lengths[0]] == ',');
        angles += lengths[1] + (angles[lengths[1]] == ',');
    }
    if (*ratios != *angles) {
        refuse_setting(settings, "EllipseAngles", "must have a number for each of EllipseShapes");
    }
    add(study, "--shape=ellipses");
    if (*pairs != '\0') {
        add(study, "--ellipses=%s", pairs);
    }
    add(study, "--ellipse-penalty=%s",
        CHOOSE(study, "NonCompactnessPenalty", 1, penalties, "is not 0, 1 or 2"));
    free(pairs);
}

/* SaTScan limits the chord, on a sphere of 6367 km. We limit the arc, on the Earth's mean radius.
 */
static double arc_of(double chord)
{
    return 2 * 6371.0088 * asin(fmin(chord / (2 * 6367), 1));
}

static void add_space(struct study *study)
{
    struct settings *settings = &study->settings;
    study->is_lonlat = setting_whole(settings, "CoordinatesType", 1) != 0;
    add(study, "--max-fraction=%.15g",
        setting_number(settings, "MaxSpatialSizeInPopulationAtRisk", 50) / 100);
    bool has_radius = setting_is_on(settings, "UseDistanceFromCenterOption");
    if (has_radius) {
        double radius = setting_number(settings, "MaxSpatialSizeInDistanceFromCenter", 1);
        add(study, "--max-radius=%.15g", study->is_lonlat ? arc_of(radius) : radius);
    }
    if (setting_whole(settings, "SpatialWindowShapeType", 0) != 0) {
        add_ellipses(study);
        if (has_radius) {
            refuse_setting(settings, "UseDistanceFromCenterOption",
                           "limits an ellipse's short axis, and frailscan only its long one");
        }
    }
    int fewest = setting_whole(settings, "MinimumCasesInHighRateClusters", 2);
    if (study->model != NORMAL_MODEL) {
        add(study, "--min-events=%d", fewest);
    } else if (fewest != 2) {
        refuse_setting(settings, "MinimumCasesInHighRateClusters",
                       "must be 2 for the normal model");
    }
    if (setting_whole(settings, "MinimumCasesInLowRateClusters", 0) >
        (study->model == NORMAL_MODEL ? 2 : 0)) {
        refuse_setting(settings, "MinimumCasesInLowRateClusters",
                       "is a limit that frailscan lacks");
    }
}

static void add_trend(struct study *study, int length)
{
    static const char *const trends[] = {"none", NULL, NULL, "log-linear", "nonparametric"};
    struct settings *settings = &study->settings;
    const char *trend = CHOOSE(study, "TimeTrendAdjustmentType", 0, trends,
                               "is an adjustment that frailscan does not have. It has 3 (fitted "
                               "log-linear) and 4 (nonparametric)");
    if (strcmp(trend, "none") == 0) {
        return;
    }
    if (study->model != POISSON_MODEL) {
        refuse_setting(settings, "TimeTrendAdjustmentType",
                       "gives SaTScan's numbers only with the Poisson model");
    }
    int stratified = setting_whole(settings, "TimeStratifiedAdjLength", 1);
    if (stratified != 1 && stratified != length) {
        refuse_setting(settings, "TimeStratifiedAdjLength", "must be one interval");
    }
    add(study, "--trend=%s", trend);
}

static void add_spans(struct study *study)
{
    static const char *const intervals[] = {NULL, "year", "month", "day"};
    struct settings *settings = &study->settings;
    add(study, "--interval=%s",
        CHOOSE(study, "TimeAggregationUnits", 1, intervals,
               "is not years (1), months (2) or days (3)"));
    int length = setting_whole(settings, "TimeAggregationLength", 1);
    double longest = setting_number(settings, "MaxTemporalSize", 50);
    bool is_share = setting_whole(settings, "MaxTemporalSizeInterpretation", 0) == 0;
    if (length == 0 || (!is_share && longest < length)) {
        refuse_setting(settings, "TimeAggregationLength", "must be from 1 to MaxTemporalSize");
        return;
    }
    add(study, "--interval-length=%d", length);
    if (is_share) {
        add(study, "--max-time-fraction=%.15g", longest / 100);
    } else {
        add(study, "--max-span=%.0f", floor(longest / length));
    }
    add(study, "--min-span=%.0f",
        fmax(ceil(setting_number(settings, "MinimumTemporalClusterSize", 1) / length), 1));
    if (study->analysis == PROSPECTIVE) {
        add(study, "--prospective");
    }
    add_trend(study, length);
}

static void add_time(struct study *study)
{
    struct settings *settings = &study->settings;
    const char *first = setting_text(settings, "StartDate");
    const char *last = setting_text(settings, "EndDate");
    if (study->model == NORMAL_MODEL || (!study->has_dates && study->model != POISSON_MODEL)) {
        return;
    }
    if (*first == '\0' || *last == '\0') {
        refuse_setting(settings, *first == '\0' ? "StartDate" : "EndDate", "");
    }
    add(study, "--study-period=%s,%s", first, last);
    if (study->analysis != SPATIAL) {
        add_spans(study);
    } else if (study->has_dates) {
        add(study, "--interval=none");
    }
}

static void add_inference(struct study *study)
{
    enum { SEQUENTIAL = 2, GUMBEL = 3 };
    struct settings *settings = &study->settings;
    add(study, "--replicates=%d", setting_whole(settings, "MonteCarloReps", 999));
    int kind = setting_whole(settings, "PValueReportType", 0);
    if (kind == SEQUENTIAL) {
        add(study, "--early-stop=%d", setting_whole(settings, "EarlyTerminationThreshold", 50));
    } else if (kind > GUMBEL) {
        refuse_setting(settings, "PValueReportType", "is not from 0 to 3");
    }
    if (*setting_text(settings, "ReportHierarchicalClusters") != '\0' &&
        !setting_is_on(settings, "ReportHierarchicalClusters")) {
        add(study, "--max-clusters=1");
    }
}

bool read_satscan(const char *path, struct words *words, struct failure *failure)
{
    struct study study = {.path = path, .words = words};
    *words = (struct words){0};
    bool ok = settings_read(path, &study.settings, failure);
    if (ok) {
        add_analysis(&study);
        add_space(&study);
        add_time(&study);
        add_inference(&study);
        /* A setting that we lack is named before a file that is amiss. */
        setting_text(&study.settings, "CaseFile");
        setting_text(&study.settings, "CoordinatesFile");
        refuse_the_rest(&study.settings);
        add_map(&study);
        add_cases(&study);
        ok = !study.settings.failed;
    }
    settings_free(&study.settings);
    return ok;
}
