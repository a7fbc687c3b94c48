// Runs many calls of one kernel at once. The threads last for one call from JavaScript, so none is ever left running.
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
  const ls_kernel *kernel;
  const ls_value *args;
  size_t count;
  atomic_size_t next;
  // The first task to fail sets it, and then the two below.
  atomic_bool has_failed;
  const ls_failure *failure;
  ls_value shown[LS_MOST_SHOWN];
} shared_tasks;

static void *take_tasks(void *given) {
  shared_tasks *tasks = given;
  for (size_t index; !tasks->has_failed && (index = tasks->next++) < tasks->count;) {
    ls_value result[LS_MOST_SHOWN];
    const ls_failure *failure = ls_call(tasks->kernel, tasks->args + index * tasks->kernel->param_count, result);
    if (!failure || atomic_exchange(&tasks->has_failed, true)) continue;
    tasks->failure = failure;
    memcpy(tasks->shown, result, sizeof result);
  }
  return NULL;
}

// If the system gives fewer threads, those do all the tasks.
static void run_tasks(shared_tasks *tasks, size_t threads) {
  enum { MOST_HELPERS = 255 };
  pthread_t helpers[MOST_HELPERS];
  size_t started = 0;
  while (started < MOST_HELPERS && started + 1 < threads && started + 1 < tasks->count &&
         pthread_create(&helpers[started], NULL, take_tasks, tasks) == 0)
    started++;
  take_tasks(tasks);
  while (started > 0) pthread_join(helpers[--started], NULL);
}

// Takes a number of threads, and then the arguments of one task after another. As in `call_kernel`, no JavaScript runs
// while it holds the arrays' addresses.
static napi_value call_together(napi_env env, napi_callback_info info) {
  void *data;
  size_t count = 0;
  uint32_t threads = 0;
  if (napi_get_cb_info(env, info, &count, NULL, NULL, &data) != napi_ok) return NULL;
  const ls_kernel *kernel = data;
  napi_value *values = calloc(count + 1, sizeof *values);
  ls_value *args = calloc(count + 1, sizeof *args);
  bool is_read = values && args && kernel->param_count > 0 && count > 0 && (count - 1) % kernel->param_count == 0 &&
                 napi_get_cb_info(env, info, &count, values, NULL, NULL) == napi_ok &&
                 napi_get_value_uint32(env, values[0], &threads) == napi_ok;
  for (size_t i = 0; is_read && i + 1 < count; i++)
    is_read = read_argument(env, values[i + 1], kernel->params[i % kernel->param_count], &args[i]);
  if (is_read) {
    shared_tasks tasks = {.kernel = kernel, .args = args, .count = (count - 1) / kernel->param_count};
    run_tasks(&tasks, threads);
    if (tasks.failure) throw_failure(env, tasks.failure, tasks.shown);
  } else {
    napi_throw_type_error(env, NULL, "The arguments of the tasks cannot be read.");
  }
  free(values);
  free(args);
  return NULL;
}

static void add_together(napi_env env, napi_value function, const ls_kernel *kernel) {
  napi_value together;
  if (napi_create_function(env, "together", NAPI_AUTO_LENGTH, call_together, (void *)kernel, &together) == napi_ok)
    napi_set_named_property(env, function, "together", together);
}
