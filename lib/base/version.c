#include "frailscan/version.h"

#define TEXT(number) #number
#define VERSION_TEXT(major, minor, patch) TEXT(major) "." TEXT(minor) "." TEXT(patch)

const char *frailscan_version(void)
{
    return VERSION_TEXT(FRAILSCAN_VERSION_MAJOR, FRAILSCAN_VERSION_MINOR, FRAILSCAN_VERSION_PATCH);
}

int32_t frailscan_version_number(void)
{
    return FRAILSCAN_VERSION_MAJOR * 1000000 + FRAILSCAN_VERSION_MINOR * 1000 +
           FRAILSCAN_VERSION_PATCH;
}
