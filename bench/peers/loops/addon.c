// The loops behind Node-API.
#include "../arguments.h"
#include "loops.h"

#define ARRAY(position) array_at(&args, position, NULL)
#define NUMBER(position) number_at(&args, position)
#define WRAP(name, count, ...)                                            \
  static napi_value call_##name(napi_env env, napi_callback_info info) { \
    Arguments args = arguments_of(env, info, count);                      \
    __VA_ARGS__;                                                          \
  }
#define PROCEDURE(name, count, ...) WRAP(name, count, name(__VA_ARGS__); return NULL)
#define FUNCTION(name, count, ...) WRAP(name, count, return number(env, name(__VA_ARGS__)))
#define EXPORT(name) {#name, .method = call_##name}

PROCEDURE(crossfade, 5, ARRAY(0), ARRAY(1), ARRAY(2), NUMBER(3), NUMBER(4))
PROCEDURE(contrast, 4, ARRAY(0), ARRAY(1), NUMBER(2), NUMBER(3))
PROCEDURE(premultiply, 3, ARRAY(0), ARRAY(1), NUMBER(2))
FUNCTION(total, 2, ARRAY(0), NUMBER(1))
FUNCTION(firstOutside, 4, ARRAY(0), NUMBER(1), NUMBER(2), NUMBER(3))
FUNCTION(keepPositive, 3, ARRAY(0), ARRAY(1), NUMBER(2))
PROCEDURE(fir, 5, ARRAY(0), ARRAY(1), ARRAY(2), NUMBER(3), NUMBER(4))
FUNCTION(dot, 3, ARRAY(0), ARRAY(1), NUMBER(2))

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      EXPORT(crossfade),    EXPORT(contrast),     EXPORT(premultiply), EXPORT(total),
      EXPORT(firstOutside), EXPORT(keepPositive), EXPORT(fir),         EXPORT(dot),
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
