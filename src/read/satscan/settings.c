#include "read/satscan/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "alloc.h"
#include "text/list.h"
#include "text/words.h"

/* SaTScan writes some 170. */
enum { MOST_SETTINGS = 2000 };

/* They say where and how results are written or sent, which we never do. */
static const char IGNORED_SECTIONS[] =
    "Output|Temporal Output|Other Output|Line List|Notifications|Run Options|System";

/* Each concerns output, or matters only beside a switch that is refused or has been read. The
 * relaxed checks would drop rows that we refuse. */
static const char IGNORED_KEYS[] =
    "ControlFile|PopulationFile|GridFile|DataSet1-Name|MultipleDataSetsPurposeType|"
    "StudyPeriodCheckType|GeographicalCoordinatesCheckType|LocationsNetworkFilename|"
    "NeighborsFilename|MetaLocationsFilename|MultipleLocationsFile|MaxCirclePopulationFile|"
    "MaxSpatialSizeInMaxCirclePopulationFile|MaxSpatialSizeInDistanceFromCenter|"
    "NonCompactnessPenalty|EllipseShapes|EllipseAngles|TimeAggregationUnits|TimeAggregationLength|"
    "MinimumTemporalClusterSize|MaxTemporalSizeInterpretation|MaxTemporalSize|IntervalStartRange|"
    "IntervalEndRange|RiskThresholdHighClusters|RiskThresholdLowClusters|TimeTrendPercentage|"
    "TimeStratifiedAdjLength|TimeTrendType|AdjustmentsByKnownRelativeRisksFilename|"
    "EarlyTerminationThreshold|ReportGumbel|ProspectiveStartDate|ProspectiveFrequency|"
    "IterativeScanMaxIterations|IterativeScanMaxPValue|DrilldownMinimumClusterLocations|"
    "DrilldownMinimumClusterCases|DrilldownClusterCutoff|DrilldownClusterPvalueCutoff|"
    "NumBootstrapReplications|OliveiraPvalueCutoff|PowerEvaluationsMethod|"
    "PowerEvaluationTotalCases|CriticalValueType|CriticalValue05|CriticalValue01|CriticalValue001|"
    "PowerEstimationType|NumberPowerReplications|AlternativeHypothesisFilename|"
    "PowerEvaluationsSimulationMethod|PowerEvaluationsSimulationSourceFilename|"
    "ReportPowerEvaluationSimulationData|PowerEvaluationsSimulationOutputFilename|"
    "LaunchMapViewer|LaunchKMLViewer|CompressKMLtoKMZ|IncludeClusterLocationsKML|"
    "ThresholdLocationsSeparateKML|GiniIndexClusterReportingType|SpatialMaxima|"
    "GiniIndexClustersPValueCutOff|ReportGiniIndexCoefficents|"
    "MaxSpatialSizeInPopulationAtRisk_Reported|UseMaxCirclePopulationFileOption_Reported|"
    "MaxSizeInMaxCirclePopulationFile_Reported|UseDistanceFromCenterOption_Reported|"
    "MaxSpatialSizeInDistanceFromCenter_Reported|SimulatedDataInputFilename|"
    "PrintSimulatedDataToFile|SimulatedDataOutputFilename|ResultsFile";

static struct setting *find(const struct settings *self, const char *key)
{
    for (int i = 0; i < self->count; i++) {
        if (fs_compare_folded(self->all[i].key, key) == 0) {
            return &self->all[i];
        }
    }
    return NULL;
}

static bool add_line(struct settings *self, char *text, int line, const char **section)
{
    char *end = text + strlen(text);
    char *equals = strchr(text, '=');
    if (*text == '\0' || *text == ';') {
        return true;
    }
    if (*text == '[' && end[-1] == ']') {
        *section = fs_trim(text + 1, end - 1);
        return true;
    }
    if (equals == NULL || self->count == MOST_SETTINGS) {
        return fail_data(self->failure,
                         "%s, line %d is not a setting like ModelType=0. Is this a SaTScan "
                         "parameter file?",
                         self->text.file, line);
    }
    const char *value = fs_trim(equals + 1, end);
    const char *key = fs_trim(text, equals);
    const struct setting *twin = find(self, key);
    if (twin != NULL) {
        return fail_data(self->failure, "%s, line %d: %s is also on line %d. Remove one",
                         self->text.file, line, key, twin->line);
    }
    self->all = make_room(self->all, self->count, sizeof *self->all);
    self->all[self->count++] = (struct setting){*section, key, value, line, false};
    return true;
}

bool settings_read(const char *path, struct settings *self, struct failure *failure)
{
    *self = (struct settings){.failure = failure};
    if (!text_read(path, &(struct file_format){0}, &self->text, failure)) {
        return false;
    }
    const char *section = "";
    char *start = self->text.bytes;
    for (int line = 1; *start != '\0'; line++) {
        char *end = strchr(start, '\n');
        if (!add_line(self, fs_trim(start, end), line, &section)) {
            return false;
        }
        start = end + 1;
    }
    return true;
}

void settings_free(struct settings *self)
{
    text_free(&self->text);
    free(self->all);
}

const char *setting_text(struct settings *self, const char *key)
{
    struct setting *setting = find(self, key);
    if (setting == NULL) {
        return "";
    }
    setting->is_read = true;
    return setting->value;
}

double setting_number(struct settings *self, const char *key, double fallback)
{
    const char *text = setting_text(self, key);
    char *end = NULL;
    double number = *text != '\0' ? strtod(text, &end) : fallback;
    if (end != NULL && (*end != '\0' || !isfinite(number) || number < 0)) {
        refuse_setting(self, key, "is not a number of 0 or more");
        return fallback;
    }
    return number;
}

int setting_whole(struct settings *self, const char *key, int fallback)
{
    double number = setting_number(self, key, fallback);
    if (number != floor(number) || number > INT32_MAX) {
        refuse_setting(self, key, "is not a whole number, or is too large");
        return fallback;
    }
    return (int)number;
}

static bool is_among(const char *words, const char *text)
{
    return *text != '\0' && fs_find_choice(words, text) >= 0;
}

static bool is_off(const char *value)
{
    return *value == '\0' || is_among("n|N|no|No|NO|false|0", value);
}

bool setting_is_on(struct settings *self, const char *key)
{
    const char *value = setting_text(self, key);
    if (!is_off(value) && !is_among("y|Y|yes|Yes|YES|true|1", value)) {
        refuse_setting(self, key, "is neither y nor n");
    }
    return !is_off(value);
}

void refuse_setting(struct settings *self, const char *key, const char *reason)
{
    const struct setting *setting = find(self, key);
    if (self->failed) {
        return;
    }
    self->failed = true;
    if (setting == NULL || *setting->value == '\0') {
        failure_set(self->failure, FAILURE_DATA, "%s has no %s, which is needed", self->text.file,
                    key);
    } else {
        failure_set(self->failure, FAILURE_DATA, "%s, line %d: %.100s=%.200s %s", self->text.file,
                    setting->line, setting->key, setting->value, reason);
    }
}

void refuse_the_rest(struct settings *self)
{
    for (int i = 0; i < self->count; i++) {
        const struct setting *at = &self->all[i];
        if (!at->is_read && !is_off(at->value) && !is_among(IGNORED_KEYS, at->key) &&
            !is_among(IGNORED_SECTIONS, at->section)) {
            refuse_setting(self, at->key,
                           "would change the results, and frailscan does not have it. Turn it off "
                           "to run the rest");
        }
    }
}
