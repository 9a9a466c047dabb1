/* The routines that R may call, each with its number of arguments. r_NAME is c_NAME in R. */
#ifndef R_ROUTINES_H
#define R_ROUTINES_H

#define R_NO_REMAP
#include <Rinternals.h>

/* clang-format off */
#define ROUTINES(X) \
    X(constants, 0) X(check_interrupt, 0) X(open, 1) X(close, 1) X(catalogue, 2) X(term, 1) \
    X(set, 3) X(describe, 5) X(add_column, 5) X(record, 1) X(intake, 1) X(run, 1) X(survival, 3) \
    X(simulate, 1) X(simulated, 3) X(power, 1) X(summarise, 5) X(find_units, 4) \
    X(new_polygons, 3) X(add_ring, 5) X(new_graph, 6) X(new_weights, 4) X(set_design_weights, 2) \
    X(set_map, 1) X(graph, 1) X(load, 2) X(label, 3) X(render, 3) X(read_json, 2)
/* clang-format on */

#define ARGUMENTS_0 void
#define ARGUMENTS_1 SEXP
#define ARGUMENTS_2 SEXP, SEXP
#define ARGUMENTS_3 SEXP, SEXP, SEXP
#define ARGUMENTS_4 SEXP, SEXP, SEXP, SEXP
#define ARGUMENTS_5 SEXP, SEXP, SEXP, SEXP, SEXP
#define ARGUMENTS_6 SEXP, SEXP, SEXP, SEXP, SEXP, SEXP

#define DECLARE_ROUTINE(name, count) SEXP r_##name(ARGUMENTS_##count);
ROUTINES(DECLARE_ROUTINE)

#endif
