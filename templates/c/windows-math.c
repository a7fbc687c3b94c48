// MinGW's own mathematics runs on the x87, where the sine of 1e22 has the wrong sign, and a power can be hundreds of ULP
// off. These take its place, and call the system's C library, which every Windows that Node runs on has.
#define WIN32_LEAN_AND_MEAN
#include <stdatomic.h>
#include <windows.h>

typedef void (*any_function)(void);

// It is done at the first call, since no library may be loaded while the addon is.
static any_function find(_Atomic any_function *found, const char *name) {
  if (*found) return *found;
  const HMODULE library = LoadLibraryExW(L"ucrtbase.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
  return *found = (any_function)GetProcAddress(library, name);
}

#define LS_FORWARD(name, params, args)                  \
  double name params {                                  \
    static _Atomic any_function found;                  \
    return ((double(*) params)find(&found, #name))args; \
  }
#define LS_FORWARD_1(name) LS_FORWARD(name, (double x), (x))
#define LS_FORWARD_2(name) LS_FORWARD(name, (double x, double y), (x, y))
LS_MATH(LS_FORWARD_1, LS_FORWARD_2)

// A compiler calls this where a kernel needs both.
void sincos(double x, double *sine, double *cosine) {
  *sine = sin(x);
  *cosine = cos(x);
}
