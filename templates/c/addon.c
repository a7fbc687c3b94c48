// The Node-API side of an addon. It is compiled for the baseline, and shares no state, so any thread may load it.
#define NAPI_VERSION 8
#include <fenv.h>
#include <node_api.h>
#include <string.h>

// The caller vouches for the element type, because asking Node for it costs as much as all the rest of a call. An array
// is empty once its buffer is detached, or has shrunk from under it.
static inline bool read_array(napi_env env, napi_value from, ls_value *to) {
  size_t length;
  if (napi_get_typedarray_info(env, from, NULL, &length, &to->data, NULL, NULL) != napi_ok) return false;
  to->length = (int32_t)length;
  if (length == 0) to->data = to; // Its own address may be NULL, to which C cannot add even 0.
  return length <= LS_MAX_ARRAY_LENGTH;
}

static inline bool read_argument(napi_env env, napi_value from, ls_type type, ls_value *to) {
  bool is_lossless;
  if (type < LS_number) return read_array(env, from, to);
  switch (type) {
    case LS_number: return napi_get_value_double(env, from, &to->as_number) == napi_ok;
    case LS_int: return napi_get_value_int32(env, from, &to->as_int) == napi_ok;
    case LS_bigint: return napi_get_value_bigint_int64(env, from, &to->as_bigint, &is_lossless) == napi_ok;
    default: return napi_get_value_bool(env, from, &to->as_boolean) == napi_ok;
  }
}

static bool is_any_shared(napi_env env, const ls_kernel *kernel, const napi_value *values) {
  for (size_t i = 0; i < kernel->param_count; i++) {
    napi_value buffer;
    bool is_private;
    if (kernel->params[i] >= LS_number) continue;
    if (napi_get_typedarray_info(env, values[i], NULL, NULL, NULL, &buffer, NULL) != napi_ok) return true;
    if (napi_is_arraybuffer(env, buffer, &is_private) != napi_ok || !is_private) return true;
  }
  return false;
}

static inline napi_value to_javascript(napi_env env, ls_type type, const ls_value *from) {
  napi_value to = NULL;
  switch (type) {
    case LS_number: napi_create_double(env, from->as_number, &to); break;
    case LS_int: napi_create_int32(env, from->as_int, &to); break;
    case LS_bigint: napi_create_bigint_int64(env, from->as_bigint, &to); break;
    case LS_biguint: napi_create_bigint_uint64(env, from->as_biguint, &to); break;
    case LS_boolean: napi_get_boolean(env, from->as_boolean, &to); break;
    default: break;
  }
  return to;
}

// JavaScript prints each value, so that the message is the one that the source gives.
static napi_value throw_failure(napi_env env, const ls_failure *failure, const ls_value *values) {
  enum { ROOM_FOR_VALUE = 32 };
  size_t room = strlen(failure->message) + 1;
  for (size_t i = 0; i < failure->shown_count; i++) room += ROOM_FOR_VALUE + strlen(failure->shown[i].text);
  char message[room];
  strcpy(message, failure->message);
  for (size_t i = 0; i < failure->shown_count; i++) {
    napi_value text;
    if (napi_coerce_to_string(env, to_javascript(env, failure->shown[i].type, &values[i]), &text) != napi_ok) return NULL;
    napi_get_value_string_utf8(env, text, message + strlen(message), ROOM_FOR_VALUE, NULL);
    strcat(message, failure->shown[i].text);
  }
  switch (failure->error) {
    case LS_Error: napi_throw_error(env, NULL, message); break;
    case LS_RangeError: napi_throw_range_error(env, NULL, message); break;
    case LS_TypeError: napi_throw_type_error(env, NULL, message); break;
  }
  return NULL;
}

// No JavaScript runs between reading an array's address and the kernel's return, so nothing can detach or shrink it.
static napi_value call_kernel(napi_env env, napi_callback_info info) {
  static const ls_failure wrong_argument = {LS_TypeError, "An argument is not of the type or length that it claims.", 0, NULL};
  // The kernel comes with the arguments, so a few are asked for before it is known how many it takes.
  enum { FEW = 3 };
  void *data;
  size_t count = FEW;
  napi_value few[FEW];
  if (napi_get_cb_info(env, info, &count, few, NULL, &data) != napi_ok) return NULL;
  const ls_kernel *kernel = data;
  count = kernel->param_count;
  napi_value many[count + 1], *values = count > FEW ? many : few;
  ls_value args[count + 1], result[LS_MOST_SHOWN];
  if (count > FEW && napi_get_cb_info(env, info, &count, many, NULL, NULL) != napi_ok) return NULL;
  for (size_t i = 0; i < kernel->param_count; i++) {
    if (!read_argument(env, values[i], kernel->params[i], &args[i])) return throw_failure(env, &wrong_argument, NULL);
  }
  args[kernel->param_count].as_boolean = kernel->asks_if_shared && is_any_shared(env, kernel, values);
  const ls_failure *failure = ls_call(kernel, args, result);
  return failure ? throw_failure(env, failure, result) : to_javascript(env, kernel->result, result);
}

#include "threads.c"

// Takes a kernel's name, and gives its function on one target, or undefined.
static napi_value find_kernel(napi_env env, napi_callback_info info) {
  size_t count = 1, length;
  napi_value argument, function = NULL;
  void *data;
  if (napi_get_cb_info(env, info, &count, &argument, NULL, &data) != napi_ok) return NULL;
  if (napi_get_value_string_utf8(env, argument, NULL, 0, &length) != napi_ok || length > UINT16_MAX) return NULL;
  char name[length + 1];
  if (napi_get_value_string_utf8(env, argument, name, sizeof name, NULL) != napi_ok) return NULL;
  const ls_kernel *kernel = ((const ls_target *)data)->kernels;
  while (kernel->name && strcmp(kernel->name, name) != 0) kernel++;
  if (kernel->name) napi_create_function(env, name, length, call_kernel, (void *)kernel, &function);
  if (function) add_in_pool(env, function, kernel);
  return function;
}

// Some flags in CC, such as -Ofast, link in start-up code that makes the whole process flush subnormals to zero. No later
// flag cancels them all. So the settings are noted before that code runs, and put back after it.
static _Thread_local fenv_t settings_before_load;
static _Thread_local bool has_just_loaded;

__attribute__((constructor(101))) static void note_settings(void) {
  has_just_loaded = fegetenv(&settings_before_load) == 0;
}

// A target whose probe fails is left out, so its code cannot be reached.
NAPI_MODULE_INIT() {
  if (has_just_loaded) fesetenv(&settings_before_load);
  has_just_loaded = false;
  napi_value fingerprint, targets, find;
  if (napi_create_string_utf8(env, ls_fingerprint, NAPI_AUTO_LENGTH, &fingerprint) != napi_ok) return NULL;
  if (napi_create_object(env, &targets) != napi_ok) return NULL;
  for (const ls_target *target = ls_targets; target->name; target++) {
    if (!target->runs_here()) continue;
    if (napi_create_function(env, target->name, NAPI_AUTO_LENGTH, find_kernel, (void *)target, &find) != napi_ok) return NULL;
    napi_set_named_property(env, targets, target->name, find);
  }
  napi_set_named_property(env, exports, "fingerprint", fingerprint);
  napi_set_named_property(env, exports, "targets", targets);
  return exports;
}
