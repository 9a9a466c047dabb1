/* Loading the package. */
#include "routines.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "shims/cholmod.h"

#define REGISTER(name, count) {#name, (DL_FUNC)(void (*)(void))r_##name, count},

attribute_visible void R_init_frailscan(DllInfo *library);

void R_init_frailscan(DllInfo *library)
{
    static const R_CallMethodDef routines[] = {ROUTINES(REGISTER){NULL, NULL, 0}};
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
    borrow_cholmod();
}
