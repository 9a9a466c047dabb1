#include "support/designs.h"

frailscan_design *new_design(const frailscan_graph *map, frailscan_design_kind kind)
{
    frailscan_design *design = NULL;
    OK(frailscan_design_new(ctx, map, kind, &design));
    return KEEP(design, design);
}

frailscan_study *new_study(void)
{
    frailscan_study *study = NULL;
    OK(frailscan_study_new(ctx, &study));
    return KEEP(study, study);
}

void set_equal_sizes(frailscan_design *design, const frailscan_graph *map, double size)
{
    int64_t n_units = frailscan_graph_unit_count(map);
    double *sizes = NEW(double, n_units);
    for (int64_t k = 0; k < n_units; k++) {
        sizes[k] = size;
    }
    OK(frailscan_design_set_sizes(ctx, design, n_units, sizes));
}

frailscan_survival *draw_patients(const frailscan_design *design, uint64_t seed, int64_t index)
{
    frailscan_survival *patients = NULL;
    OK(frailscan_design_draw_survival(ctx, design, seed, index, &patients));
    return KEEP(survival, patients);
}

frailscan_areal *draw_areal(const frailscan_design *design, uint64_t seed, int64_t index)
{
    frailscan_areal *areal = NULL;
    OK(frailscan_design_draw_areal(ctx, design, seed, index, &areal));
    return KEEP(areal, areal);
}

void sample_add(sample *self, double value)
{
    self->n++;
    self->sum += value;
    self->squares += value * value;
}

double standard_error(sample values)
{
    double mean = values.sum / values.n;
    return sqrt((values.squares / values.n - mean * mean) / (values.n - 1));
}
