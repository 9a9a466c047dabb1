/* The settings of what is read and written, and of the machine. */
#include "catalogue/catalogue.h"

enum { PRESENTED = FS_SCAN | FS_REPORT, OF_OUTPUT = FS_OF_FILES | FS_UNRECORDED };

/* clang-format off */
const fs_entry FS_FILE_SETTINGS[] = {
    {"encoding", FS_AS_TEXT, "NAME", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the encoding of files that are not UTF-8, UTF-16 or Windows-1252",
     .marks = FS_OF_FILES},
    {"delimiter", FS_AS_TEXT, "NAME", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "comma, semicolon, tab, space or any one character",
     .marks = FS_OF_FILES},
    {"decimal", FS_AS_CHOICE, "point|comma", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the decimal mark, for values such as 1.234 that have two readings",
     .more = "A column of counts or populations that has only those and smaller whole numbers is "
             "refused without it.",
     .marks = FS_OF_FILES},
    {"date_format", FS_AS_CHOICE, "ymd|dmy|mdy|days|excel|sas|stata", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "the order of day, month and year; or dates are day numbers, and whose"},
    {"missing", FS_AS_LIST, "A,B", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "further codes for a missing value, such as -99, or COLUMN=CODE for one column"},
    {"no_header", FS_AS_SWITCH, NULL, FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "tables whose columns are given by number start with data",
     .marks = FS_OF_FILES},
    {"sheet", FS_AS_TEXT, "NAME", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the sheet of a workbook that has several, or the file of a zip archive; or its number",
     .more = "It also chooses among the data sets of a SAS transport file.",
     .marks = FS_OF_FILES},
    {"map_sheet", FS_AS_TEXT, "NAME", FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "the same for `map`",
     .marks = FS_OF_FILES},
    {"no_labels", FS_AS_SWITCH, NULL, FS_MAPPED, FS_ANY_MODEL, NULL,
     .help = "ignore the value labels of Stata, SAS and SPSS files, and read their codes",
     .more = "Without it, units, events and missing values may be given by code or by label, and a "
             "covariate whose values all have labels is taken as categories.",
     .marks = FS_OF_FILES},
    {.name = NULL},
};

const fs_entry FS_OUTPUT_SETTINGS[] = {
    {"format", FS_AS_CHOICE, "table|json|csv|geojson|html|gal", PRESENTED | FS_GRAPH | FS_POWER,
     FS_ANY_MODEL, "table",
     .help = "a scan's csv has a row for each cluster, and its geojson a feature for each unit; "
             "report also has html, graph has gal, and power a csv with a row for each data set",
     .marks = OF_OUTPUT},
    {"output", FS_AS_OUTPUT, "FILE", FS_MAPPED | FS_REPORT, FS_ANY_MODEL, NULL,
     .help = "write here instead of to standard output",
     .marks = OF_OUTPUT},
    {"curves_output", FS_AS_OUTPUT, "FILE", FS_SIMULATE, FS_OF_VALUES | FS_OF_COUNTS, NULL,
     .help = "write the confounding curves here, for a scan's `curves`",
     .marks = OF_OUTPUT, .needs = "fake_cluster"},
    {"life_table_output", FS_AS_OUTPUT, "FILE", FS_SIMULATE, FS_OF_TIMES, NULL,
     .help = "write the background's life table here, for a scan's `life_table`",
     .marks = OF_OUTPUT, .needs = "background"},
    {"report", FS_AS_OUTPUT, "FILE.html", PRESENTED, FS_ANY_MODEL, NULL,
     .help = "also write a page with the map, the curves and the methods",
     .marks = OF_OUTPUT},
    {"save", FS_AS_OUTPUT, "FILE", FS_SCAN, FS_ANY_MODEL, NULL,
     .help = "also keep the finished scan, for frailscan report; it is as confidential as the data",
     .more = "It holds every count, whatever `suppress` withholds from the other outputs.",
     .marks = OF_OUTPUT},
    {"title", FS_AS_TEXT, "TEXT", PRESENTED, FS_ANY_MODEL, NULL,
     .help = "the page's heading",
     .marks = FS_UNRECORDED, .needs = "report|save|format=html"},
    {"suppress", FS_AS_COUNT, "N", PRESENTED, FS_OF_EVENTS, NULL,
     .help = "for publication: withhold counts from 1 to N - 1, and all that would give them away",
     .more = "Units and clusters with such counts lose their numbers, and clusters their place; so "
             "do enough others to defeat subtraction. Survival curves are coarsened.",
     .marks = FS_UNRECORDED},
    {"threads", FS_AS_COUNT, "N", FS_SCANS, FS_ANY_MODEL, NULL,
     .help = "the most to use; results do not depend on it (default as many as fit)",
     .more = "That is one for each processor within a container's CPU quota, or fewer if so many do "
             "not fit the memory limit.",
     .marks = FS_UNRECORDED},
    {"memory_limit", FS_AS_BYTES, "SIZE", FS_SCAN | FS_DESIGNS, FS_ANY_MODEL, "4G",
     .help = "refuse a job that would need more, as in 500M or 16G",
     .marks = FS_IMPLIED | FS_UNRECORDED},
    {.name = NULL},
};
/* clang-format on */
