// Highway's VQSort as a Node addon. It sorts a Float32Array in place, on the best target that Highway finds.
#include <hwy/contrib/sort/vqsort.h>
#include <node_api.h>

static napi_value sort(napi_env env, napi_callback_info info) {
  static const hwy::Sorter sorter;
  size_t count = 1, length;
  napi_value array;
  void *data;
  napi_get_cb_info(env, info, &count, &array, nullptr, nullptr);
  napi_get_typedarray_info(env, array, nullptr, &length, &data, nullptr, nullptr);
  sorter(static_cast<float *>(data), length, hwy::SortAscending());
  return nullptr;
}

NAPI_MODULE_INIT() {
  napi_create_function(env, "sort", NAPI_AUTO_LENGTH, sort, nullptr, &exports);
  return exports;
}
