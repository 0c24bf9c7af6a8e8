// Registers the Rust functions of rust/src/lib.rs with R.

#include <stdint.h>

#include <R_ext/Rdynload.h>
#include <Rinternals.h>

// Rust must not raise an R error itself, since that would jump over its destructors. So savvy
// returns one with the pointer's lowest bit set: a message, or else a jump for R to go on with.
static SEXP checked(SEXP result) {
    if (((uintptr_t)result & 1) == 0) {
        return result;
    }
    SEXP error = (SEXP)((uintptr_t)result - 1);
    if (TYPEOF(error) == CHARSXP) {
        Rf_errorcall(R_NilValue, "%s", CHAR(error));
    }
    R_ContinueUnwind(error);
}

#define UNARY(name)                  \
    SEXP savvy_##name##__ffi(SEXP);  \
    static SEXP call_##name(SEXP a) { return checked(savvy_##name##__ffi(a)); }
#define BINARY(name)                       \
    SEXP savvy_##name##__ffi(SEXP, SEXP);  \
    static SEXP call_##name(SEXP a, SEXP b) { return checked(savvy_##name##__ffi(a, b)); }
#define ENTRY(name, arguments) {#name, (DL_FUNC)&call_##name, arguments}

BINARY(start)
UNARY(next_event)
BINARY(answer)
UNARY(interrupt)
UNARY(finish)
UNARY(abandon)
UNARY(is_live)

static const R_CallMethodDef entries[] = {
    ENTRY(start, 2),  ENTRY(next_event, 1), ENTRY(answer, 2),  ENTRY(interrupt, 1),
    ENTRY(finish, 1), ENTRY(abandon, 1),    ENTRY(is_live, 1), {NULL, NULL, 0},
};

void R_init_crmgraphex(DllInfo *library) {
    R_registerRoutines(library, NULL, entries, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
