/* Every flag of the command. Parsing, checking, --help and the JSON's options all follow from this
 * table, so a new flag is a row here, a line in the man page, and the code that reads it. */
#ifndef SRC_FLAGS_TABLE_H
#define SRC_FLAGS_TABLE_H

/* In the order of --help. */
enum flag {
    FLAG_DATA,
    FLAG_SATSCAN,
    FLAG_UNIT,
    FLAG_TIME,
    FLAG_START,
    FLAG_END,
    FLAG_CLOSING_DATE,
    FLAG_EVENT,
    FLAG_EVENT_VALUE,
    FLAG_COMPETING,
    FLAG_CENSORED,
    FLAG_COUNT,
    FLAG_ENTRY,
    FLAG_PERIOD,
    FLAG_LIFE_TABLE,
    FLAG_AGE,
    FLAG_LIFE_TABLE_BY,
    FLAG_LIFE_TABLE_COLUMNS,
    FLAG_TIME_UNIT,
    FLAG_HORIZON,
    FLAG_SHIFT,
    FLAG_VALUE,
    FLAG_CASES,
    FLAG_POPULATION,
    FLAG_CONTROLS,
    FLAG_STRATA,
    FLAG_COVARIATES,
    FLAG_FACTORS,
    FLAG_CURVES,
    FLAG_BASIS,
    FLAG_BASIS_SIZE,
    FLAG_INERTIA,

    FLAG_DATE,
    FLAG_INTERVAL,
    FLAG_INTERVAL_LENGTH,
    FLAG_STUDY_PERIOD,
    FLAG_TREND,
    FLAG_PROSPECTIVE,
    FLAG_MAX_TIME_FRACTION,
    FLAG_MAX_SPAN,
    FLAG_MIN_SPAN,

    FLAG_MAP,
    FLAG_LAYER,
    FLAG_MAP_ID,
    FLAG_X,
    FLAG_Y,
    FLAG_LON,
    FLAG_LAT,
    FLAG_COORDINATES,
    FLAG_CONTIGUITY,
    FLAG_SNAP,
    FLAG_NEIGHBORS,
    FLAG_NEIGHBORS_FORMAT,
    FLAG_NEIGHBORS_BY,
    FLAG_NEAREST,
    FLAG_LINK_ISLANDS,
    FLAG_LINK_COMPONENTS,

    FLAG_DESIGN,
    FLAG_SIZE,
    FLAG_SIZES,
    FLAG_BASELINE,
    FLAG_CLUSTER,
    FLAG_EFFECT,
    FLAG_FRAILTY_VARIANCE,
    FLAG_FRAILTY_RHO,
    FLAG_NORMAL_COVARIATE,
    FLAG_BINARY_COVARIATE,
    FLAG_CENSORED_FRACTION,
    FLAG_CENSORING,
    FLAG_REGION,
    FLAG_BACKGROUND,
    FLAG_LATE_ENTRY,
    FLAG_STRATUM_SHARE,
    FLAG_STRATUM_EFFECT,
    FLAG_COMPETING_SHARE,
    FLAG_AUTOREGRESSION,
    FLAG_FAKE_CLUSTER,
    FLAG_FAKE_EFFECT,
    FLAG_ADJUST,
    FLAG_INDEX,
    FLAG_DATA_SETS,

    FLAG_MODEL,
    FLAG_GENERALIZED,

    FLAG_FRAILTY,
    FLAG_RHO,
    FLAG_THRESHOLD,
    FLAG_INTERVALS,
    FLAG_SPACING,
    FLAG_CUTS,
    FLAG_PRECISION_PRIOR,
    FLAG_BASELINE_PRIOR,
    FLAG_RHO_PRIOR,
    FLAG_EFFECT_PRIOR,
    FLAG_COEFFICIENT_PRIOR,
    FLAG_EXHAUSTIVE,

    FLAG_EQUAL_WEIGHTS,
    FLAG_BEST_NEAREST,

    FLAG_DIRECTION,
    FLAG_MAX_FRACTION,
    FLAG_MAX_UNITS,
    FLAG_MAX_RADIUS,
    FLAG_MIN_EVENTS,
    FLAG_SHAPE,
    FLAG_ELLIPSES,
    FLAG_ELLIPSE_PENALTY,
    FLAG_RESTRICT,
    FLAG_WINDOWS,

    FLAG_SEED,
    FLAG_REPLICATES,
    FLAG_EARLY_STOP,
    FLAG_NO_CALIBRATE,
    FLAG_LEVEL,
    FLAG_MAX_CLUSTERS,
    FLAG_SECONDARY,

    FLAG_ENCODING,
    FLAG_DELIMITER,
    FLAG_DECIMAL,
    FLAG_DATE_FORMAT,
    FLAG_MISSING,
    FLAG_NO_HEADER,
    FLAG_SHEET,
    FLAG_MAP_SHEET,
    FLAG_NO_LABELS,

    FLAG_SCAN_FORMAT,
    FLAG_GRAPH_FORMAT,
    FLAG_POWER_FORMAT,
    FLAG_OUTPUT,
    FLAG_CURVES_OUTPUT,
    FLAG_LIFE_TABLE_OUTPUT,
    FLAG_REPORT,
    FLAG_TITLE,
    FLAG_SUPPRESS,
    FLAG_THREADS,
    FLAG_MEMORY_LIMIT,

    N_FLAGS,
    /* Flags from here on cannot change a result, so the JSON leaves them out. */
    FIRST_RUN_FLAG = FLAG_SCAN_FORMAT
};

enum command { SCAN = 1 << 0, GRAPH = 1 << 1, SIMULATE = 1 << 2, POWER = 1 << 3 };

/* What a --model or a --design is. */
enum trait {
    SURVIVAL = 1 << 0,
    GAUSSIAN = 1 << 1,
    POISSON = 1 << 2,
    BERNOULLI = 1 << 3,
    FRAILTY = 1 << 4,
    GENERALIZED = 1 << 5,
    SAR = 1 << 6,
    PERMUTATION = 1 << 7,
    BASELINE_HAZARD = 1 << 8 /* that is piecewise constant */
};

enum flag_type {
    SWITCH,
    TEXT,
    LIST,  /* texts between commas */
    TEXTS, /* may be given more than once */
    INPUT, /* a file to read */
    INPUTS,
    UNITS,  /* ids between commas, or @FILE */
    OUTPUT, /* a file to write */
    CHOICE, /* a word of the placeholder, as in "a|b", whose place is the library's enum value */
    COUNT,  /* a whole number that fits 32 bits */
    COUNTS, /* as many, between commas, as the placeholder has */
    SEED,
    NUMBER,
    NUMBERS,
    BYTES
};

struct flag_row {
    const char *name; /* without its dashes */
    enum flag_type type;
    const char *placeholder;
    unsigned commands;
    unsigned traits;      /* the model needs one of these; 0 is any model */
    const char *fallback; /* the default, as it would be typed */
    const char *help;
};

extern const struct flag_row flag_table[N_FLAGS];

#endif
