/* Which flags go together. A flag that would have no effect is refused, never ignored. */
#ifndef SRC_FLAGS_RULES_H
#define SRC_FLAGS_RULES_H

#include "flags/flags.h"

/* What the chosen model or design is. */
unsigned find_traits(const struct flags *flags);

/* Whether `flag` has a use beside the others. If not, `failure` says why. */
bool check_applies(const struct flags *flags, enum flag flag, struct failure *failure);

bool check_required(const struct flags *flags, struct failure *failure);

#endif
