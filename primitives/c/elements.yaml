# Plain C that serves every architecture.
family: elements
extensions:
  - functor: leadingZerosElement
    definitions:
      - target: any-c
        types: ints64
        implementation: "x ? __builtin_clzll((uint64_t)x) : 64"

  - functor: trailingZerosElement
    definitions:
      - target: any-c
        implementation: "x ? __builtin_ctzll((uint64_t)x) : {{bits}}"

  - functor: prefetch
    definitions:
      - target: any-c
        implementation: __builtin_prefetch((const void *)((uintptr_t)array + (uintptr_t)index * {{bytes}}));
