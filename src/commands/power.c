/* frailscan power: how often a model finds a design's cluster. */
#include "commands/commands.h"

#include <math.h>

#include "write/csv.h"
#include "write/document.h"
#include "write/output.h"
#include "write/text.h"

struct power {
    struct job *job;
    frailscan_study *study;
    json_t *document;
};

static double summarise(const struct power *power, frailscan_test test, frailscan_study_value which)
{
    double value = NAN;
    double level = number_at(json_object_get(power->document, "options"), "level");
    frailscan_study_summary(power->job->ctx, power->study, test, level, which, &value);
    return value;
}

static json_t *new_test(const struct power *power, frailscan_test test)
{
    const double interval[] = {summarise(power, test, FRAILSCAN_STUDY_REJECTION_LOWER),
                               summarise(power, test, FRAILSCAN_STUDY_REJECTION_UPPER)};
    json_t *rates = json_object();
    put_number(rates, "rejection_rate", summarise(power, test, FRAILSCAN_STUDY_REJECTION_RATE));
    put(rates, "rejection_rate_ci", new_numbers(2, interval));
    put_number(rates, "true_positive", summarise(power, test, FRAILSCAN_STUDY_TRUE_POSITIVE));
    put_number(rates, "false_positive", summarise(power, test, FRAILSCAN_STUDY_FALSE_POSITIVE));
    put_number(rates, "predictive_value", summarise(power, test, FRAILSCAN_STUDY_PREDICTIVE_VALUE));
    put_number(rates, "fake_positive", summarise(power, test, FRAILSCAN_STUDY_FAKE_POSITIVE));
    return rates;
}

static bool is_calibrated(const struct power *power)
{
    int64_t n_rows = 0, n_columns = 0, row = 0;
    const double *table = NULL;
    frailscan_study_table(power->job->ctx, power->study, &n_rows, &n_columns, &table);
    while (row < n_rows && isnan(table[row * n_columns + FRAILSCAN_OUTCOME_P_CALIBRATED])) {
        row++;
    }
    return row < n_rows;
}

static bool describe_study(const struct power *power)
{
    const frailscan_test test = FRAILSCAN_TEST_DEFAULT;
    const struct job *job = power->job;
    json_t *document = power->document;
    double analysed = summarise(power, test, FRAILSCAN_STUDY_DATA_SETS);
    if (!(analysed > 0)) {
        return fail_data(job->failure, "no data set could be analysed: scan one from frailscan "
                                       "simulate to see why");
    }
    put(document, "data_sets", new_count(analysed));
    put(document, "failures", new_count(summarise(power, test, FRAILSCAN_STUDY_FAILURES)));
    json_object_update_new(document, new_test(power, test));
    put_number(document, "rho", summarise(power, test, FRAILSCAN_STUDY_RHO));
    put_number(document, "window_effect", summarise(power, test, FRAILSCAN_STUDY_WINDOW_EFFECT));
    if (is_calibrated(power)) {
        put(document, "published", new_test(power, FRAILSCAN_TEST_PUBLISHED));
    }
    return true;
}

static void write_rate(FILE *out, const char *label, const json_t *test, const char *p_value)
{
    const json_t *interval = json_object_get(test, "rejection_rate_ci");
    write_field(out, label, "%.1f%% (95%% interval %.1f%% to %.1f%%)%s",
                100 * number_at(test, "rejection_rate"),
                100 * json_number_value(json_array_get(interval, 0)),
                100 * json_number_value(json_array_get(interval, 1)), p_value);
}

static void write_shares(FILE *out, const json_t *document)
{
    static const char *const shares[][3] = {
        {"true_positive", "True positives", "of the planted cluster is in it"},
        {"false_positive", "False positives", "of the rest of the map is in it"},
        {"predictive_value", "Predictive value", "of it lies in the planted cluster"},
        {"fake_positive", "Fake positives", "of the fake cluster is in it"},
    };
    const char *heading = "\nThe first cluster, on average when it is significant\n";
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        if (has(document, shares[i][0])) {
            fputs(heading, out);
            heading = "";
            write_field(out, shares[i][1], "%.1f%% %s", 100 * number_at(document, shares[i][0]),
                        shares[i][2]);
        }
    }
}

static void write_table(FILE *out, const json_t *document)
{
    const json_t *options = json_object_get(document, "options");
    const json_t *published = json_object_get(document, "published");
    bool planted = has(options, "effect") && number_at(options, "effect") != 0;
    write_wrapped(out, 0, "Simulated data on %s, with %s planted cluster",
                  text_at(json_object_get(document, "map"), "file"), planted ? "a" : "no");
    write_field(out, "Model", "%s", text_at(document, "model"));
    write_field(out, "Data sets", "%s, each with %s; seed %lld",
                fs_show_count(number_at(document, "data_sets")).text,
                fs_show_counted(number_at(document, "replicates"), "replicate").text,
                json_integer_value(json_object_get(document, "seed")));
    if (number_at(document, "failures") > 0) {
        write_field(out, "Left out", "%s more, which could not be analysed",
                    fs_show_count(number_at(document, "failures")).text);
    }
    fprintf(out, "\nHow often a cluster is significant at the %g level\n",
            number_at(options, "level"));
    write_rate(out, planted ? "Power" : "False alarms", document,
               published != NULL ? ", calibrated" : "");
    if (published != NULL) {
        write_rate(out, "", published, ", as published");
    }
    write_shares(out, document);
    if (has(document, "rho")) {
        fputs("\nMean estimates\n", out);
        write_field(out, "Correlation, rho", "%s", fs_show_number(number_at(document, "rho")).text);
    }
    if (has(document, "window_effect")) {
        write_field(out, "Window's effect", "%s, where a window was kept",
                    fs_show_number(number_at(document, "window_effect")).text);
    }
}

static void write_outcomes(FILE *out, const struct power *power)
{
    int64_t n_rows = 0, n_columns = 0;
    const double *table = NULL;
    frailscan_study_table(power->job->ctx, power->study, &n_rows, &n_columns, &table);
    fputs("index,p_value,p_calibrated,true_positive,false_positive,predictive_value,"
          "fake_positive,rho,window_effect\n",
          out);
    json_int_t first =
        json_integer_value(json_object_get(json_object_get(power->document, "options"), "index"));
    for (int64_t row = 0; row < n_rows; row++) {
        fprintf(out, "%lld", (long long)(first + row));
        for (int column = 0; column <= FRAILSCAN_OUTCOME_WINDOW_EFFECT; column++) {
            csv_next_number(out, table[row * n_columns + column], 15);
        }
        fputc('\n', out);
    }
}

static void write_power(FILE *out, const void *subject)
{
    const struct power *power = subject;
    if (flags_is(power->job->flags, "format", "json")) {
        write_json(out, power->document);
    } else if (flags_is(power->job->flags, "format", "csv")) {
        write_outcomes(out, power);
    } else {
        write_table(out, power->document);
    }
}

static bool run_power(struct job *job)
{
    struct power power = {.job = job};
    const struct output output = {flags_text(job->flags, "output"), write_power, &power};
    bool done = job_read_map(job) && job_begin(job) &&
                job_end(job, frailscan_analysis_power(job->ctx, job->analysis, &power.study));
    power.document = document_new(job->record);
    done = done && describe_study(&power) && write_outputs(1, &output, job->failure);
    json_decref(power.document);
    frailscan_study_free(power.study);
    return done;
}

const struct subcommand power_command = {
    .name = "power",
    .formats = "table|json|csv",
    .summary = "estimate what a scan could detect on a map",
    .usage = "[--model NAME] --map FILE [options]",
    .description = "Draws many simulated data sets and scans each. With a planted cluster it tells "
                   "how often, and how well, the model finds it; with none, how often it raises a "
                   "false alarm. The kind of data follows from the model.",
    .examples = "  Could a registry of this size detect a doubled hazard in three units?\n"
                "    frailscan power --map districts.geojson --sizes patients_by_unit.csv \\\n"
                "        --cluster 12,13,17 --effect 0.69 --frailty-variance 0.1 --replicates 99\n"
                "  How often does the Cox scan raise a false alarm when units differ?\n"
                "    frailscan power --model cox --map districts.geojson --size 50 \\\n"
                "        --frailty-variance 0.1 --data-sets 1000\n",
    .run = run_power,
};
