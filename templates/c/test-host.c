// A host for `lanesmith test`, which speaks templates/testing/protocol.ts. A call that takes arrays is made twice more:
// with each array just after a page that cannot be touched, and just before one.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

static char *map_closed(size_t size) { return VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS); }
static bool open_pages(char *start, size_t size) { return VirtualAlloc(start, size, MEM_COMMIT, PAGE_READWRITE); }
static void unmap(char *start, LS_UNUSED size_t size) { VirtualFree(start, 0, MEM_RELEASE); }
#else
#include <sys/mman.h>

static char *map_closed(size_t size) {
  char *pages = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return pages == MAP_FAILED ? NULL : pages;
}
static bool open_pages(char *start, size_t size) { return mprotect(start, size, PROT_READ | PROT_WRITE) == 0; }
static void unmap(char *start, size_t size) { munmap(start, size); }
#endif

enum { GUARD_BYTES = 1 << 16 };
static const size_t ELEMENT_BYTES[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};

// For each probe: the offset in a frame of each parameter, and then that of the result.
extern const uint32_t *const ls_offsets[];

typedef enum { IN_FRAME, AFTER_GUARD, BEFORE_GUARD } placement;

typedef struct {
  char *start;
  size_t size;
} span;

static __attribute__((noreturn)) void stop(const char *reason) {
  _exit(write(STDERR_FILENO, reason, strlen(reason)) < 0 ? 2 : 1);
}

static void on_signal(int number) {
  if (number == SIGILL) stop("It ran an instruction that this processor lacks.");
  stop("It touched memory outside its arrays, or needed an alignment that they lack.");
}

// Makes `room` at least this large, with a guard on each side. Its contents may be lost.
static char *reserve(span *room, size_t size) {
  if (size < room->size) return room->start;
  if (room->start) unmap(room->start - GUARD_BYTES, room->size + 2 * GUARD_BYTES);
  room->size = (size / GUARD_BYTES + 1) * GUARD_BYTES;
  char *pages = map_closed(room->size + 2 * GUARD_BYTES);
  if (!pages || !open_pages(pages + GUARD_BYTES, room->size)) stop("Out of memory.");
  return room->start = pages + GUARD_BYTES;
}

// A parameter that is not an array is passed as the address of its slot, and so is the result.
static void call(const ls_kernel *probe, const uint32_t *offsets, char *frame, placement place) {
  static span rooms[LS_MOST_PARAMS];
  ls_value args[LS_MOST_PARAMS + 1], result[LS_MOST_SHOWN] = {{.data = frame + offsets[probe->param_count]}};
  args[probe->param_count].as_boolean = false;
  span arrays[LS_MOST_PARAMS] = {0};
  for (size_t i = 0; i < probe->param_count; i++) {
    args[i].data = frame + offsets[i];
    if (probe->params[i] >= LS_number) continue;
    uint32_t extent[2];
    memcpy(extent, args[i].data, sizeof extent);
    args[i].data = frame + extent[0];
    args[i].length = (int32_t)extent[1];
    if (place == IN_FRAME) continue;
    const span array = arrays[i] = (span){args[i].data, extent[1] * ELEMENT_BYTES[probe->params[i]]};
    char *room = reserve(&rooms[i], array.size);
    args[i].data = memcpy(place == AFTER_GUARD ? room : room + rooms[i].size - array.size, array.start, array.size);
  }
  const ls_failure *failure = ls_call(probe, args, result);
  if (failure) *frame = (char)(failure->error + 1);
  for (size_t i = 0; i < probe->param_count; i++) {
    if (arrays[i].start) memcpy(arrays[i].start, args[i].data, arrays[i].size);
  }
}

static bool takes_arrays(const ls_kernel *probe) {
  for (size_t i = 0; i < probe->param_count; i++) {
    if (probe->params[i] < LS_number) return true;
  }
  return false;
}

static void serve(const ls_kernel *probe, const uint32_t *offsets, char *frame, size_t size) {
  static span spare;
  char *after = memcpy(reserve(&spare, 2 * size), frame, size), *before = memcpy(after + size, frame, size);
  call(probe, offsets, frame, IN_FRAME);
  if (!takes_arrays(probe)) return;
  call(probe, offsets, after, AFTER_GUARD);
  call(probe, offsets, before, BEFORE_GUARD);
  if (memcmp(frame, after, size) || memcmp(frame, before, size)) stop("Its outcome depends on where its arrays lie.");
}

int main(void) {
#ifdef _WIN32
  _setmode(STDIN_FILENO, _O_BINARY);
  _setmode(STDOUT_FILENO, _O_BINARY);
#else
  signal(SIGBUS, on_signal);
#endif
  signal(SIGSEGV, on_signal);
  signal(SIGILL, on_signal);
  span room = {0};
  struct { uint32_t probe, frame_size, frame_count; } job;
  while (fread(&job, sizeof job, 1, stdin) == 1) {
    const size_t size = (size_t)job.frame_size * job.frame_count;
    char *frames = reserve(&room, size);
    if (fread(frames, 1, size, stdin) != size) stop("A job is cut short.");
    for (size_t at = 0; at < size; at += job.frame_size) {
      serve(&ls_targets[0].kernels[job.probe], ls_offsets[job.probe], frames + at, job.frame_size);
    }
    fwrite(frames, 1, size, stdout);
    fflush(stdout);
  }
  return 0;
}
