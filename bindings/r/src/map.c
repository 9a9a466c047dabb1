/* The parts of a map that are no columns. Units are numbered from 0. */
#include "session.h"

/* The unit of each of `names`. One that is not on the map is negative, or else is refused. */
SEXP r_find_units(SEXP handle, SEXP ids, SEXP names, SEXP refuses)
{
    session *self = as_session(handle);
    int64_t n_ids = Rf_xlength(ids), n = Rf_xlength(names);
    const char *const *texts = as_texts(names, n);
    CALL(ids_new, n_ids, as_texts(ids, n_ids), RENEW(ids));
    SEXP units = PROTECT(Rf_allocVector(INTSXP, n));
    for (R_xlen_t i = 0; i < n; i++) {
        INTEGER(units)[i] = frailscan_ids_find(self->ids, texts[i]);
    }
    if (Rf_asLogical(refuses)) {
        CALL(ids_match, self->ids, n, texts, INTEGER(units));
    }
    UNPROTECT(1);
    return units;
}

SEXP r_new_polygons(SEXP handle, SEXP n_units, SEXP coordinates)
{
    session *self = as_session(handle);
    CALL(polygons_new, AS_INTEGER(n_units), AS_INTEGER(coordinates), RENEW(polygons));
    return R_NilValue;
}

SEXP r_add_ring(SEXP handle, SEXP unit, SEXP ring, SEXP x, SEXP y)
{
    session *self = as_session(handle);
    int64_t n = Rf_xlength(x);
    CALL(polygons_add_ring, self->polygons, AS_INTEGER(unit), AS_INTEGER(ring), n, as_doubles(x, n),
         as_doubles(y, n));
    return R_NilValue;
}

SEXP r_new_graph(SEXP handle, SEXP x, SEXP y, SEXP coordinates, SEXP from, SEXP to)
{
    session *self = as_session(handle);
    int64_t n_units = Rf_xlength(x), n = Rf_xlength(from);
    CALL(graph_new, n_units, as_doubles(x, n_units), as_doubles(y, n_units),
         AS_INTEGER(coordinates), RENEW(graph));
    CALL(graph_set_edges, self->graph, n, as_integers(from, n), as_integers(to, n));
    return R_NilValue;
}

SEXP r_new_weights(SEXP handle, SEXP from, SEXP to, SEXP weights)
{
    session *self = as_session(handle);
    int64_t n = Rf_xlength(from);
    CALL(weights_new, frailscan_graph_unit_count(self->graph), n, as_integers(from, n),
         as_integers(to, n), as_doubles(weights, n), RENEW(weights));
    CALL(graph_check_edges, self->graph, n, INTEGER(from), INTEGER(to), &(double){0});
    return R_NilValue;
}

/* Hands a design the weights that were made, or else those of the `nearest`, or for 0 the graph. */
SEXP r_set_design_weights(SEXP handle, SEXP nearest)
{
    session *self = as_session(handle);
    if (self->weights == NULL && AS_INTEGER(nearest) > 0) {
        CALL(weights_new_nearest, self->graph, AS_INTEGER(nearest), &self->weights);
    } else if (self->weights == NULL) {
        CALL(weights_new_contiguity, self->graph, &self->weights);
    }
    CALL(analysis_set_design_weights, self->analysis, self->weights);
    (void)RENEW(weights);
    return R_NilValue;
}

/* Gives the analysis whichever of those were made. */
SEXP r_set_map(SEXP handle)
{
    session *self = as_session(handle);
    CALL(analysis_set_map, self->analysis, self->polygons, self->graph, self->weights);
    return R_NilValue;
}

SEXP r_graph(SEXP handle)
{
    session *self = as_session(handle);
    int64_t n = 0;
    const frailscan_graph *graph = NULL;
    const double *x = NULL, *y = NULL;
    const int32_t *component = NULL;
    CALL(analysis_graph, self->analysis, &graph);
    CALL(graph_centroids, graph, &n, &x, &y);
    CALL(graph_components, graph, &(int64_t){0}, &component);
    SEXP parts = PROTECT(NEW_LIST("x", "y", "component", "neighbors"));
    SET_VECTOR_ELT(parts, 0, from_doubles(n, x));
    SET_VECTOR_ELT(parts, 1, from_doubles(n, y));
    SET_VECTOR_ELT(parts, 2, from_integers(n, component));
    SEXP lists = SET_VECTOR_ELT(parts, 3, Rf_allocVector(VECSXP, n));
    for (int32_t unit = 0; unit < n; unit++) {
        int64_t count = 0;
        const int32_t *neighbors = NULL;
        CALL(graph_neighbors, graph, unit, &count, &neighbors);
        SET_VECTOR_ELT(lists, unit, from_integers(count, neighbors));
    }
    UNPROTECT(1);
    return parts;
}
