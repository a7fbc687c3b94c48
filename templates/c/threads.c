// Runs many calls of one kernel at once. Each thread of JavaScript that loads the addon has a pool of its own, which ends
// before the addon can be unloaded. Node knows nothing of the helpers, so they cannot keep a process alive.
#include <stdatomic.h>
#include <stdlib.h>

// As much as a main thread has, since a kernel keeps its local arrays there.
#define LS_STACK_BYTES ((size_t)8 << 20)

static void serve_pool(void *helper);

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

typedef HANDLE ls_thread;
typedef struct {
  SRWLOCK lock;
  CONDITION_VARIABLE change;
} ls_bell;

static DWORD WINAPI enter_thread(void *helper) { return serve_pool(helper), 0; }
static bool start_thread(ls_thread *thread, void *helper) {
  return (*thread = CreateThread(NULL, LS_STACK_BYTES, enter_thread, helper, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL));
}
static void join_thread(ls_thread thread) { WaitForSingleObject(thread, INFINITE), CloseHandle(thread); }
static void yield_thread(void) { SwitchToThread(); }
static void open_bell(ls_bell *bell) { InitializeSRWLock(&bell->lock), InitializeConditionVariable(&bell->change); }
static void close_bell(LS_UNUSED ls_bell *bell) {}
static void lock_bell(ls_bell *bell) { AcquireSRWLockExclusive(&bell->lock); }
static void unlock_bell(ls_bell *bell) { ReleaseSRWLockExclusive(&bell->lock); }
static void sleep_at(ls_bell *bell) { SleepConditionVariableSRW(&bell->change, &bell->lock, INFINITE, 0); }
static void wake_all(ls_bell *bell) { WakeAllConditionVariable(&bell->change); }
#else
#include <pthread.h>
#include <sched.h>

typedef pthread_t ls_thread;
typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t change;
} ls_bell;

static void *enter_thread(void *helper) { return serve_pool(helper), NULL; }
static bool start_thread(ls_thread *thread, void *helper) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  pthread_attr_setstacksize(&attributes, LS_STACK_BYTES);
  const bool has_started = pthread_create(thread, &attributes, enter_thread, helper) == 0;
  pthread_attr_destroy(&attributes);
  return has_started;
}
static void join_thread(ls_thread thread) { pthread_join(thread, NULL); }
static void yield_thread(void) { sched_yield(); }
static void open_bell(ls_bell *bell) { *bell = (ls_bell){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER}; }
static void close_bell(ls_bell *bell) { pthread_cond_destroy(&bell->change), pthread_mutex_destroy(&bell->lock); }
static void lock_bell(ls_bell *bell) { pthread_mutex_lock(&bell->lock); }
static void unlock_bell(ls_bell *bell) { pthread_mutex_unlock(&bell->lock); }
static void sleep_at(ls_bell *bell) { pthread_cond_wait(&bell->change, &bell->lock); }
static void wake_all(ls_bell *bell) { pthread_cond_broadcast(&bell->change); }
#endif

// Wakes the threads that wait for a number to change, once it has.
static void ring(ls_bell *bell) {
  lock_bell(bell);
  unlock_bell(bell);
  wake_all(bell);
}

// The next change usually comes within microseconds, which is less than waking takes. So it looks for a while first.
static void wait_while(ls_bell *bell, const atomic_size_t *number, size_t value) {
  enum { LOOKS = 500 };
  for (int look = 0; look < LOOKS; look++) {
    if (*number != value) return;
    yield_thread();
  }
  lock_bell(bell);
  while (*number == value) sleep_at(bell);
  unlock_bell(bell);
}

// Some calls of the kernel, each on an equal piece of every array.
typedef struct {
  ls_value *args;
  size_t calls;
  // Eight bytes for each call, or NULL.
  char *results;
  atomic_bool is_taken;
} pool_step;

typedef struct {
  const ls_kernel *kernel;
  pool_step *steps;
  size_t count, threads;
  // The first step to fail sets it, and then the two below.
  atomic_bool has_failed;
  const ls_failure *failure;
  ls_value shown[LS_MOST_SHOWN];
} pool_job;

enum { MOST_HELPERS = 255 };

typedef struct thread_pool {
  ls_bell for_helpers, for_caller;
  // It grows with each job, and to end the helpers.
  atomic_size_t round;
  atomic_bool is_ending;
  pool_job *_Atomic job;
  // The helpers that may be looking at the job.
  atomic_size_t visitors;
  size_t started;
  struct pool_helper {
    struct thread_pool *pool;
    ls_thread thread;
  } helpers[MOST_HELPERS];
} thread_pool;

static void store_result(char *to, ls_type type, const ls_value *result) {
  const double number = type == LS_int ? result->as_int : type == LS_boolean ? result->as_boolean : 0;
  if (type == LS_number || type == LS_bigint || type == LS_biguint) memcpy(to, result, 8);
  else memcpy(to, &number, 8);
}

static void take_step(pool_job *job, const pool_step *step) {
  static const size_t element_bytes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
  const ls_kernel *kernel = job->kernel;
  ls_value args[kernel->param_count + 1], result[LS_MOST_SHOWN];
  memcpy(args, step->args, sizeof args);
  for (size_t i = 0; i < kernel->param_count; i++) {
    if (kernel->params[i] < LS_number) args[i].length = (int32_t)((size_t)args[i].length / step->calls);
  }
  for (size_t call = 0; call < step->calls; call++) {
    const ls_failure *failure = ls_call(kernel, args, result);
    if (failure) {
      if (atomic_exchange(&job->has_failed, true)) return;
      job->failure = failure;
      memcpy(job->shown, result, sizeof result);
      return;
    }
    if (step->results) store_result(step->results + 8 * call, kernel->result, result);
    for (size_t i = 0; i < kernel->param_count; i++) {
      if (kernel->params[i] < LS_number) args[i].data = (char *)args[i].data + args[i].length * element_bytes[kernel->params[i]];
    }
  }
}

// A thread begins at the same place in each job, so it finds in its cache what it left there. Then it helps the others.
static void take_steps(pool_job *job, size_t thread) {
  const size_t own = thread * job->count / job->threads, end = (thread + 1) * job->count / job->threads;
  for (size_t turn = 0; turn < job->count && !job->has_failed; turn++) {
    pool_step *step = &job->steps[own + turn < end ? own + turn : (job->count + end - 1 - turn) % job->count];
    if (!step->is_taken && !atomic_exchange(&step->is_taken, true)) take_step(job, step);
  }
}

static void serve_pool(void *given) {
  const struct pool_helper *helper = given;
  thread_pool *pool = helper->pool;
  for (size_t round = pool->round; !pool->is_ending; round = pool->round) {
    // The caller clears the job before it counts the visitors, so it sees this one, or this one sees no job.
    pool->visitors++;
    pool_job *job = pool->job;
    if (job) take_steps(job, (size_t)(helper - pool->helpers) + 1);
    if (--pool->visitors == 0) ring(&pool->for_caller);
    wait_while(&pool->for_helpers, &pool->round, round);
  }
}

static void end_helpers(thread_pool *pool) {
  pool->is_ending = true;
  pool->round++;
  ring(&pool->for_helpers);
  while (pool->started > 0) join_thread(pool->helpers[--pool->started].thread);
  pool->is_ending = false;
}

// If the system gives fewer, those take all the steps.
static void keep_helpers(thread_pool *pool, size_t count) {
  if (pool->started > count) end_helpers(pool);
  for (; pool->started < count; pool->started++) {
    struct pool_helper *helper = &pool->helpers[pool->started];
    helper->pool = pool;
    if (!start_thread(&helper->thread, helper)) return;
  }
}

static void end_pool(LS_UNUSED napi_env env, void *given, LS_UNUSED void *hint) {
  thread_pool *pool = given;
  end_helpers(pool);
  close_bell(&pool->for_helpers);
  close_bell(&pool->for_caller);
  free(pool);
}

static thread_pool *pool_of(napi_env env) {
  void *known = NULL;
  if (napi_get_instance_data(env, &known) != napi_ok || known) return known;
  thread_pool *pool = calloc(1, sizeof *pool);
  if (!pool) return NULL;
  open_bell(&pool->for_helpers);
  open_bell(&pool->for_caller);
  if (napi_set_instance_data(env, pool, end_pool, NULL) == napi_ok) return pool;
  end_pool(env, pool, NULL);
  return NULL;
}

static void run_job(thread_pool *pool, pool_job *job, size_t threads) {
  if (pool) keep_helpers(pool, threads - 1);
  const bool is_shared = pool && job->count > 1;
  job->threads = is_shared ? pool->started + 1 : 1;
  if (is_shared) {
    pool->job = job;
    pool->round++;
    ring(&pool->for_helpers);
  }
  take_steps(job, 0);
  if (!is_shared) return;
  pool->job = NULL;
  for (size_t visitors; (visitors = pool->visitors) > 0;) wait_while(&pool->for_caller, &pool->visitors, visitors);
}

// An array of 64-bit elements for the results, or undefined for one call that gives none, and then the kernel's arguments.
static bool read_step(napi_env env, const ls_kernel *kernel, const napi_value *values, pool_step *step) {
  napi_valuetype type;
  ls_value results = {.data = NULL, .length = 1};
  if (napi_typeof(env, values[0], &type) != napi_ok) return false;
  if (type != napi_undefined && (!read_array(env, values[0], &results) || results.length == 0)) return false;
  step->results = results.data;
  step->calls = (size_t)results.length;
  for (size_t i = 0; i < kernel->param_count; i++) {
    if (!read_argument(env, values[i + 1], kernel->params[i], &step->args[i])) return false;
  }
  step->args[kernel->param_count].as_boolean = kernel->asks_if_shared && is_any_shared(env, kernel, values + 1);
  return true;
}

// Takes a number of threads, how many values each step has, and then those. With one thread and no steps, it ends the
// helpers. As in `call_kernel`, no JavaScript runs while it holds the arrays' addresses.
static napi_value call_in_pool(napi_env env, napi_callback_info info) {
  enum { HEAD = 2 };
  void *data;
  size_t count = HEAD;
  napi_value head[HEAD];
  uint32_t threads = 0, stride = 0;
  if (napi_get_cb_info(env, info, &count, head, NULL, &data) != napi_ok) return NULL;
  const ls_kernel *kernel = data;
  bool is_read = napi_get_value_uint32(env, head[0], &threads) == napi_ok && threads > 0 && threads <= MOST_HELPERS + 1 &&
                 napi_get_value_uint32(env, head[1], &stride) == napi_ok && (count == HEAD || stride > kernel->param_count);
  pool_job job = {.kernel = kernel, .count = is_read && count > HEAD ? (count - HEAD) / stride : 0};
  napi_value *values = calloc(count + 1, sizeof *values);
  ls_value *args = calloc(job.count * (kernel->param_count + 1) + 1, sizeof *args);
  job.steps = calloc(job.count + 1, sizeof *job.steps);
  is_read = is_read && values && args && job.steps && napi_get_cb_info(env, info, &count, values, NULL, NULL) == napi_ok;
  for (size_t i = 0; is_read && i < job.count; i++) {
    job.steps[i].args = args + i * (kernel->param_count + 1);
    is_read = read_step(env, kernel, values + HEAD + i * stride, &job.steps[i]);
  }
  if (is_read) run_job(pool_of(env), &job, threads);
  else napi_throw_type_error(env, NULL, "The arguments of the steps cannot be read.");
  if (job.failure) throw_failure(env, job.failure, job.shown);
  free(values);
  free(args);
  free(job.steps);
  return NULL;
}

static void add_in_pool(napi_env env, napi_value function, const ls_kernel *kernel) {
  napi_value in_pool;
  if (napi_create_function(env, "inPool", NAPI_AUTO_LENGTH, call_in_pool, (void *)kernel, &in_pool) == napi_ok)
    napi_set_named_property(env, function, "inPool", in_pool);
}
