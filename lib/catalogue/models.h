/* The catalogue of models. A new one is a row in models.c. */
#ifndef FS_CATALOGUE_MODELS_H
#define FS_CATALOGUE_MODELS_H

#include "catalogue/given.h"

/* What a model is made of. It has patients or areal data, and weights if its traits say so. */
typedef struct {
    const fs_settings *values;
    const frailscan_survival *patients;
    const frailscan_areal *areal;
    const frailscan_weights *weights;
} fs_ingredients;

typedef struct {
    const char *name;
    unsigned traits;

    /* One of these constructs it. */
    frailscan_status (*of_patients)(frailscan_context *, const frailscan_survival *,
                                    frailscan_model **);
    frailscan_status (*of_areal)(frailscan_context *, const frailscan_areal *, frailscan_model **);
    frailscan_status (*of_all)(frailscan_context *, const fs_ingredients *, frailscan_model **);
} fs_model_kind;

/* Ended by one with no name. */
extern const fs_model_kind FS_MODELS[];

/* Constructs the model that the values name, with its default settings. */
frailscan_status fs_construct_model(frailscan_context *ctx, const fs_ingredients *from,
                                    frailscan_model **model);

#endif
