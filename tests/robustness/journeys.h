/* Journeys on tiny simulated data, which between them call every public function that can fail. */
#ifndef TESTS_ROBUSTNESS_JOURNEYS_H
#define TESTS_ROBUSTNESS_JOURNEYS_H

#include "robustness/arguments.h"

typedef struct {
    const char *name;
    void (*take)(void);
    bool is_long; /* it reports progress, and can be cancelled */
    bool uses_cholmod;
} journey;

enum { N_JOURNEYS = 39 };
extern const journey JOURNEYS[N_JOURNEYS];

void travel_analysis(void);
void travel_analysis_parts(void);
void travel_analysis_designs(void);
void travel_polygons(void);
void travel_weights(void);
void travel_counts_in_time(void);
void travel_survival_in_time(void);
void travel_restricted(void);
void travel_competing(void);
void travel_competing_frailty(void);
void travel_life_table(void);
void travel_excess_frailty(void);
void travel_registry_designs(void);
void travel_survival_tables(void);
void travel_other_tables(void);
void travel_kaplan_meier(void);
void travel_survival_report(void);
void travel_count_report(void);
void travel_survival_study(void);
void travel_poisson_study(void);
void travel_other_designs(void);

/* ---- Stretches that the journeys share ---- */

enum { COLUMNS = 3, UNITS = 9, REPLICATES = 3 };

/* The units of the planted cluster. */
extern const int32_t CORNER[2];

frailscan_graph *make_map(void);
frailscan_curves *make_curves(void);
frailscan_survival *make_patients(void);
frailscan_areal *make_areal(bool counts);
frailscan_weights *make_weights(void);
frailscan_options *make_options(void);

/* Scans, frees the model and the options, and reads the result. */
void scan(const frailscan_model *model, const frailscan_options *options);

void read_graph(const frailscan_graph *graph);
void read_curves(const frailscan_curves *curves);
void read_patients(const frailscan_survival *patients);
void read_areal(const frailscan_areal *areal);
void read_result(const frailscan_result *result);
void read_study(const frailscan_study *study);

#endif
