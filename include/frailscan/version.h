/* The version of these headers, and of the library that is running. */
#ifndef FRAILSCAN_VERSION_H
#define FRAILSCAN_VERSION_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FRAILSCAN_VERSION_MAJOR 0
#define FRAILSCAN_VERSION_MINOR 3
#define FRAILSCAN_VERSION_PATCH 0

/* As text: "major.minor.patch". */
const char *frailscan_version(void);

/* As a number to compare: major * 1000000 + minor * 1000 + patch. */
int32_t frailscan_version_number(void);

#ifdef __cplusplus
}
#endif

#endif
