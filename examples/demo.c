/* Simulates patients in North Carolina's counties, with a planted cluster, and scans them with the
 * frailty model. This is `make demo` through the API. Run it from the top of the source tree. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <frailscan/frailscan.h>

#define MAP_FILE "examples/data/north-carolina.csv"

enum { N_COUNTIES = 100, MOST_EDGES = 1000, PATIENTS_IN_A_COUNTY = 40 };

static const char *const PLANTED[] = {"Chatham", "Hoke",     "Lee",     "Montgomery",
                                      "Moore",   "Richmond", "Scotland"};
enum { N_PLANTED = sizeof PLANTED / sizeof *PLANTED };

struct counties {
    char name[N_COUNTIES][32];
    double longitude[N_COUNTIES], latitude[N_COUNTIES];
    int64_t n_edges;
    int32_t from[MOST_EDGES], to[MOST_EDGES];
};

/* Handles start as NULL, so that main can free them all however far it got. */
struct analysis {
    frailscan_context *ctx;
    frailscan_graph *graph;
    frailscan_design *design;
    frailscan_survival *patients;
    frailscan_model *model;
    frailscan_options *options;
    frailscan_result *result;
};

#define TRY(call)                                                                                  \
    do {                                                                                           \
        if ((call) != FRAILSCAN_OK) {                                                              \
            return false;                                                                          \
        }                                                                                          \
    } while (0)

/* A line is a name, a longitude, a latitude and the neighbours' numbers. */
static bool parse_county(struct counties *map, int32_t county, char *line)
{
    char *next = strchr(line, ',');
    if (next == NULL) {
        return false;
    }
    snprintf(map->name[county], sizeof map->name[county], "%.*s", (int)(next - line), line);
    map->longitude[county] = strtod(next + 1, &next);
    map->latitude[county] = *next == ',' ? strtod(next + 1, &next) : 0;
    while ((*next == ',' || *next == ' ') && map->n_edges < MOST_EDGES) {
        map->from[map->n_edges] = county;
        map->to[map->n_edges++] = (int32_t)strtol(next + 1, &next, 10);
    }
    return *next == '\n' || *next == '\r';
}

static bool read_counties(struct counties *map)
{
    FILE *file = fopen(MAP_FILE, "r");
    if (file == NULL) {
        return false;
    }
    char line[256];
    bool good = fgets(line, sizeof line, file) != NULL; /* the header */
    for (int32_t county = 0; good && county < N_COUNTIES; county++) {
        good = fgets(line, sizeof line, file) != NULL && parse_county(map, county, line);
    }
    fclose(file);
    return good;
}

static int32_t find_county(const struct counties *map, const char *name)
{
    for (int32_t county = 0; county < N_COUNTIES; county++) {
        if (strcmp(map->name[county], name) == 0) {
            return county;
        }
    }
    return -1;
}

/* A registry would call frailscan_survival_new and frailscan_survival_add_covariate instead. */
static bool simulate(struct analysis *run, const struct counties *map)
{
    double sizes[N_COUNTIES];
    for (int county = 0; county < N_COUNTIES; county++) {
        sizes[county] = PATIENTS_IN_A_COUNTY;
    }
    int32_t planted[N_PLANTED];
    for (int i = 0; i < N_PLANTED; i++) {
        planted[i] = find_county(map, PLANTED[i]);
    }
    frailscan_context *ctx = run->ctx;
    TRY(frailscan_design_new(ctx, run->graph, FRAILSCAN_DESIGN_SURVIVAL, &run->design));
    TRY(frailscan_design_set_sizes(ctx, run->design, N_COUNTIES, sizes));
    TRY(frailscan_design_set_cluster(ctx, run->design, N_PLANTED, planted, 1));
    TRY(frailscan_design_set_frailty(ctx, run->design, 0.6, 0.1));
    TRY(frailscan_design_add_covariate(ctx, run->design, "age", FRAILSCAN_COVARIATE_NORMAL, 0.4));
    TRY(frailscan_design_set_censoring(ctx, run->design, FRAILSCAN_CENSORING_ADMINISTRATIVE, 0.3));
    TRY(frailscan_design_draw_survival(ctx, run->design, 1, 0, &run->patients));
    return true;
}

static bool analyse(struct analysis *run, const struct counties *map)
{
    frailscan_context *ctx = run->ctx;
    TRY(frailscan_graph_new(ctx, N_COUNTIES, map->longitude, map->latitude, FRAILSCAN_LONLAT,
                            &run->graph));
    TRY(frailscan_graph_set_edges(ctx, run->graph, map->n_edges, map->from, map->to));
    if (!simulate(run, map)) {
        return false;
    }
    TRY(frailscan_frailty_new(ctx, run->patients, FRAILSCAN_FRAILTY_CAR, &run->model));
    TRY(frailscan_options_new(ctx, &run->options));
    TRY(frailscan_options_set_max_fraction(ctx, run->options, 0.2));
    TRY(frailscan_options_set_max_clusters(ctx, run->options, 3));
    TRY(frailscan_scan(ctx, run->graph, run->model, run->options, &run->result));
    return true;
}

static bool print_cluster(const struct analysis *run, const struct counties *map, int64_t cluster)
{
    int64_t n_units = 0;
    const int32_t *units = NULL;
    frailscan_direction direction = FRAILSCAN_BOTH;
    double p = 0;
    double hazard_ratio = 0;
    TRY(frailscan_result_cluster(run->ctx, run->result, cluster, &n_units, &units, &direction));
    TRY(frailscan_result_cluster_value(run->ctx, run->result, cluster,
                                       FRAILSCAN_CLUSTER_P_CALIBRATED, &p));
    TRY(frailscan_result_cluster_value(run->ctx, run->result, cluster,
                                       FRAILSCAN_CLUSTER_HAZARD_RATIO, &hazard_ratio));

    printf("Cluster %" PRId64 ": %s survival, calibrated p %.3f, hazard ratio %.2f\n ", cluster + 1,
           direction == FRAILSCAN_HIGH ? "shorter" : "longer", p, hazard_ratio);
    for (int64_t i = 0; i < n_units; i++) {
        printf(" %s%s", map->name[units[i]], i + 1 < n_units ? "," : "\n");
    }
    return true;
}

static bool print_clusters(const struct analysis *run, const struct counties *map)
{
    printf("Simulated patients, not real ones. Shorter survival was planted in\n ");
    for (int i = 0; i < N_PLANTED; i++) {
        printf(" %s%s", PLANTED[i], i + 1 < N_PLANTED ? "," : "\n\n");
    }
    int64_t count = frailscan_result_cluster_count(run->result);
    for (int64_t cluster = 0; cluster < count; cluster++) {
        if (!print_cluster(run, map, cluster)) {
            return false;
        }
    }
    return true;
}

int main(void)
{
    struct counties map = {0};
    if (!read_counties(&map)) {
        fputs("cannot read " MAP_FILE "; run this from the top of the source tree\n", stderr);
        return EXIT_FAILURE;
    }
    struct analysis run = {.ctx = frailscan_context_new()};
    bool done = run.ctx != NULL && analyse(&run, &map) && print_clusters(&run, &map);
    if (!done) {
        fprintf(stderr, "%s\n", run.ctx ? frailscan_context_message(run.ctx) : "out of memory");
    }
    frailscan_result_free(run.result);
    frailscan_options_free(run.options);
    frailscan_model_free(run.model);
    frailscan_survival_free(run.patients);
    frailscan_design_free(run.design);
    frailscan_graph_free(run.graph);
    frailscan_context_free(run.ctx);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
