/* The frailscan command. */
#include <stdio.h>

#include "frailscan/frailscan.h"

int main(void)
{
    printf("frailscan %s\n", frailscan_version());
    return 0;
}
