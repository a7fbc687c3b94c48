// How compiled kernels are called. The units of all targets share these types, and no code.
#ifdef _WIN32
// A jump would unwind the stack, which nothing here needs.
#define __USE_MINGW_SETJMP_NON_SEH
#define LS_SET_JUMP setjmp
#define LS_JUMP longjmp
#else
// These leave the signal mask alone, which takes a system call.
#define LS_SET_JUMP _setjmp
#define LS_JUMP _longjmp
#endif
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { LS_Error, LS_RangeError, LS_TypeError } ls_error;

// An element type stands for an array of it.
typedef enum {
  LS_i8, LS_u8, LS_i16, LS_u16, LS_i32, LS_u32, LS_i64, LS_u64, LS_f32, LS_f64,
  LS_number, LS_int, LS_bigint, LS_biguint, LS_boolean, LS_void
} ls_type;

// A value in a message, with the text after it. A kernel that fails leaves such values in the place of its result.
typedef struct {
  ls_type type;
  const char *text;
} ls_shown;
#define LS_MOST_SHOWN 8

typedef struct {
  ls_error error;
  const char *message;
  size_t shown_count;
  const ls_shown *shown;
} ls_failure;

typedef union {
  double as_number;
  int32_t as_int;
  int64_t as_bigint;
  uint64_t as_biguint;
  bool as_boolean;
  struct {
    void *data;
    int32_t length;
  };
} ls_value;

// Where a primitive jumps when it fails in the middle of an expression.
typedef struct {
  jmp_buf resume;
  const ls_failure *volatile failure;
} ls_trap;

#define LS_UNUSED __attribute__((unused))
#define LS_KERNEL(name) \
  static const ls_failure *name(LS_UNUSED ls_trap *ls_exit, LS_UNUSED const ls_value *ls_args, LS_UNUSED ls_value *ls_result)

typedef struct {
  const char *name;
  // Gives NULL on success.
  const ls_failure *(*run)(ls_trap *trap, const ls_value *args, ls_value *result);
  bool needs_trap;
  ls_type result;
  size_t param_count;
  const ls_type *params;
  // After its arguments it takes a boolean: whether any of them is in shared memory.
  bool asks_if_shared;
} ls_kernel;

typedef struct {
  const char *name;
  bool (*runs_here)(void);
  // The last has no name.
  const ls_kernel *kernels;
} ls_target;

// The last has no name.
extern const ls_target ls_targets[];
extern const char ls_fingerprint[];

static __attribute__((noinline, unused)) const ls_failure *ls_call_with_trap(const ls_kernel *kernel,
                                                                             const ls_value *args, ls_value *result) {
  ls_trap trap;
  if (LS_SET_JUMP(trap.resume)) return trap.failure;
  return kernel->run(&trap, args, result);
}

static inline const ls_failure *ls_call(const ls_kernel *kernel, const ls_value *args, ls_value *result) {
  return kernel->needs_trap ? ls_call_with_trap(kernel, args, result) : kernel->run(NULL, args, result);
}

static __attribute__((noreturn, cold, unused)) void ls_fail(ls_trap *trap, const ls_failure *failure) {
  trap->failure = failure;
  LS_JUMP(trap->resume, 1);
}

// A load that happens exactly once: the compiler cannot see through the empty assembly, so it cannot load again. Another
// thread may change shared memory between the check of an index and its use.
#define LS_ONCE(place, load) __extension__({ __auto_type ls_once = (load); __asm__("" : place(ls_once)); ls_once; })
