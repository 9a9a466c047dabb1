/* Writes simulated data as files in the current folder, and prints its frailty scan as JSON,
 * for the command and the Python package to agree with. */
#include "../../examples/example.h"

static FILE *create(const char *path, const char *header)
{
    FILE *file = fopen(path, "w");
    if (file == NULL) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fputs(header, file);
    return file;
}

static void write_map(frailscan_context *ctx, const frailscan_graph *graph)
{
    FILE *units = create("map.csv", "id,x,y\n");
    FILE *edges = create("map.gal", "");
    fprintf(edges, "%d\n", UNITS);
    const double *x, *y;
    check(ctx, frailscan_graph_centroids(ctx, graph, NULL, &x, &y));
    for (int32_t unit = 0; unit < UNITS; unit++) {
        fprintf(units, "%d,%.17g,%.17g\n", unit, x[unit], y[unit]);
        int64_t n;
        const int32_t *neighbors;
        check(ctx, frailscan_graph_neighbors(ctx, graph, unit, &n, &neighbors));
        fprintf(edges, "%d %d\n", unit, (int)n);
        for (int64_t i = 0; i < n; i++) {
            fprintf(edges, "%d%c", neighbors[i], i + 1 < n ? ' ' : '\n');
        }
    }
    fclose(units);
    fclose(edges);
}

static void write_patients(frailscan_context *ctx, const frailscan_survival *patients)
{
    int64_t n;
    const int32_t *unit, *event;
    const double *time, *age;
    check(ctx, frailscan_survival_individuals(ctx, patients, &n, &unit, &time, &event));
    check(ctx, frailscan_survival_covariate(ctx, patients, 0, NULL, &age));
    FILE *file = create("patients.csv", "unit,time,event,age\n");
    for (int64_t i = 0; i < n; i++) {
        fprintf(file, "%d,%.17g,%d,%.17g\n", unit[i], time[i], event[i], age[i]);
    }
    fclose(file);
}

static void print_json(frailscan_context *ctx, const frailscan_result *result)
{
    static const char *const keys[] = {[FRAILSCAN_CLUSTER_STATISTIC] = "statistic",
                                       [FRAILSCAN_CLUSTER_P_VALUE] = "p_value",
                                       [FRAILSCAN_CLUSTER_P_CALIBRATED] = "p_calibrated"};
    for (int64_t cluster = 0; cluster < frailscan_result_cluster_count(result); cluster++) {
        printf("%s{", cluster == 0 ? "[" : ", ");
        for (int which = 0; which <= FRAILSCAN_CLUSTER_P_CALIBRATED; which++) {
            double value;
            check(ctx, frailscan_result_cluster_value(ctx, result, cluster, which, &value));
            printf("\"%s\": %.17g, ", keys[which], value);
        }
        int64_t n;
        const int32_t *units;
        check(ctx, frailscan_result_cluster(ctx, result, cluster, &n, &units, NULL));
        for (int64_t i = 0; i < n; i++) {
            printf("%s%d", i == 0 ? "\"units\": [" : ", ", units[i]);
        }
        printf("]}");
    }
    puts("]");
}

int main(void)
{
    frailscan_context *ctx = frailscan_context_new();
    frailscan_graph *graph = grid(ctx);
    frailscan_survival *patients = simulated_patients(ctx, graph);
    write_map(ctx, graph);
    write_patients(ctx, patients);

    frailscan_model *model;
    frailscan_options *options;
    frailscan_result *result;
    check(ctx, frailscan_frailty_new(ctx, patients, FRAILSCAN_FRAILTY_CAR, &model));
    check(ctx, frailscan_options_new(ctx, &options));
    check(ctx, frailscan_options_set_replicates(ctx, options, 49));
    check(ctx, frailscan_scan(ctx, graph, model, options, &result));
    print_json(ctx, result);
    return 0;
}
