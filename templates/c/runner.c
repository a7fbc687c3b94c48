// Runs the kernels of one target for `lanesmith test`, in a process of its own, which may be emulated or sanitized.
// Each call is made twice: with every array just after a page that cannot be touched, and then just before one.
//
// A request is the kernel's number, and then each argument: a scalar, or a size in bytes and an array. A reply is the
// result, a failure's class plus 1, its message's size, that message, and each array. Every number takes 8 bytes.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { SECONDS_PER_CALL = 60, GUARD_BYTES = 1 << 16 };
static const size_t ELEMENT_BYTES[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};

// The place of one array argument. It is kept for later calls.
typedef struct {
  char *guarded;
  // What the request holds.
  char *copy;
  size_t capacity, size;
} slot;

static __attribute__((noreturn)) void stop(const char *reason) {
  _exit(write(STDERR_FILENO, reason, strlen(reason)) < 0 ? 2 : 1);
}

static void on_signal(int number) {
  if (number == SIGALRM) stop("it did not end within a minute");
  if (number == SIGILL) stop("it ran an instruction that this processor lacks");
  if (number == SIGFPE) stop("it divided integers by zero, or with an overflow");
  stop("it touched memory outside its arrays, or needed an alignment that they lack");
}

static void receive(void *to, size_t size) {
  if (fread(to, 1, size, stdin) != size) _exit(0);
}

static void reserve(slot *place, size_t size) {
  place->size = size;
  if (size < place->capacity) return;
  if (place->guarded) munmap(place->guarded - GUARD_BYTES, place->capacity + 2 * GUARD_BYTES);
  place->capacity = (size / GUARD_BYTES + 1) * GUARD_BYTES;
  char *pages = mmap(NULL, place->capacity + 2 * GUARD_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  place->copy = realloc(place->copy, place->capacity);
  if (pages == MAP_FAILED || !place->copy) stop("it ran out of memory");
  place->guarded = pages + GUARD_BYTES;
  if (mprotect(place->guarded, place->capacity, PROT_READ | PROT_WRITE)) stop("it ran out of memory");
}

static const ls_failure *call_at(bool at_end, const ls_kernel *kernel, slot *slots, ls_value *args, ls_value *result) {
  for (size_t i = 0; i < kernel->param_count; i++) {
    if (kernel->params[i] >= LS_number) continue;
    const slot *place = &slots[i];
    args[i].data = memcpy(place->guarded + (at_end ? place->capacity - place->size : 0), place->copy, place->size);
    args[i].length = (int32_t)(place->size / ELEMENT_BYTES[kernel->params[i]]);
  }
  memset(result, 0, sizeof *result);
  return ls_call(kernel, args, result);
}

static void serve(const ls_kernel *kernel, slot *first, slot *second) {
  const size_t count = kernel->param_count;
  ls_value args[count + 1], early, result;
  for (size_t i = 0; i < count; i++) {
    receive(&args[i], 8);
    if (kernel->params[i] >= LS_number) continue;
    const size_t size = args[i].as_biguint;
    reserve(&first[i], size);
    reserve(&second[i], size);
    receive(first[i].copy, size);
    memcpy(second[i].copy, first[i].copy, size);
  }
  alarm(SECONDS_PER_CALL);
  const ls_failure *early_failure = call_at(false, kernel, first, args, &early);
  const ls_failure *failure = call_at(true, kernel, second, args, &result);
  alarm(0);
  bool is_same = failure == early_failure && result.as_biguint == early.as_biguint;
  for (size_t i = 0; i < count; i++) {
    if (kernel->params[i] < LS_number) is_same &= memcmp(first[i].guarded, args[i].data, first[i].size) == 0;
  }
  if (!is_same) stop("its outcome depends on where its arrays lie");
  const uint64_t head[] = {result.as_biguint, failure ? failure->error + 1 : 0, failure ? strlen(failure->message) : 0};
  fwrite(head, 1, sizeof head, stdout);
  if (failure) fputs(failure->message, stdout);
  for (size_t i = 0; i < count; i++) {
    if (kernel->params[i] < LS_number) fwrite(args[i].data, 1, second[i].size, stdout);
  }
  fflush(stdout);
}

int main(void) {
  const int signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGALRM};
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) signal(signals[i], on_signal);
  if (!ls_targets[0].runs_here()) stop("this processor lacks the target");
  const ls_kernel *kernels = ls_targets[0].kernels;
  size_t most = 1;
  for (const ls_kernel *kernel = kernels; kernel->name; kernel++) {
    if (kernel->param_count > most) most = kernel->param_count;
  }
  slot *slots = calloc(2 * most, sizeof *slots);
  if (!slots) stop("it ran out of memory");
  for (uint64_t number;;) {
    receive(&number, 8);
    serve(&kernels[number], slots, slots + most);
  }
}
