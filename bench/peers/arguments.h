// What the native peers need of Node-API. Nothing is checked.
#include <node_api.h>

typedef struct {
  napi_env env;
  napi_value values[8];
} Arguments;

static Arguments arguments_of(napi_env env, napi_callback_info info, size_t count) {
  Arguments args = {.env = env};
  napi_get_cb_info(env, info, &count, args.values, NULL, NULL);
  return args;
}

static void *array_at(const Arguments *args, int position, size_t *length) {
  void *data;
  napi_get_typedarray_info(args->env, args->values[position], NULL, length, &data, NULL, NULL);
  return data;
}

static double number_at(const Arguments *args, int position) {
  double value;
  napi_get_value_double(args->env, args->values[position], &value);
  return value;
}

static napi_value number(napi_env env, double value) {
  napi_value result;
  napi_create_double(env, value, &result);
  return result;
}
