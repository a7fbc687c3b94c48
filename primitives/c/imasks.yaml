# Plain C that serves every architecture, since each holds an imask as an integer.
family: imasks
extensions:
  - functor: shiftLeftIMask
    definitions:
      - target: any-c
        implementation: "(uint32_t)n < {{lanes}} ? ({{imask}})((uint64_t)mask << n & {{allLanes}}) : 0"

  - functor: shiftRightIMask
    definitions:
      - target: any-c
        implementation: "(uint32_t)n < {{lanes}} ? ({{imask}})(mask >> n) : 0"

  - functor: leadingZerosIMask
    definitions:
      - target: any-c
        implementation: "mask ? __builtin_clzll(mask) - (64 - {{lanes}}) : {{lanes}}"

  - functor: trailingZerosIMask
    definitions:
      - target: any-c
        implementation: "mask ? __builtin_ctzll(mask) : {{lanes}}"

  - functor: andIMasks
    definitions:
      - target: any-c
        implementation: a & b

  - functor: equalIMasks
    definitions:
      - target: any-c
        implementation: a == b

  - functor: orIMasks
    definitions:
      - target: any-c
        implementation: a | b

  - functor: xorIMasks
    definitions:
      - target: any-c
        implementation: a ^ b

  - functor: notIMask
    definitions:
      - target: any-c
        implementation: ({{imask}})(a ^ {{allLanes}})

  - functor: anyIMask
    definitions:
      - target: any-c
        implementation: mask != 0

  - functor: countIMask
    definitions:
      - target: any-c
        implementation: __builtin_popcountll(mask)

  - functor: castIMask
    definitions:
      - target: any-c
        implementation: mask

  - functor: intToIMask
    definitions:
      - target: any-c
        implementation: ({{imask}})((uint32_t)bits & {{allLanes}})

  - functor: toInt
    definitions:
      - target: any-c
        implementation: (int32_t)(uint32_t)mask

  - functor: loadIMask
    definitions:
      # A mask that does not start a byte may reach into one more.
      - target: any-c
        implementation: |
          const uint8_t *const from = bitmap + (bit >> 3);
          const int size = ({{lanes}} + 7) / 8, offset = bit & 7;
          uint64_t bits = 0;
          memcpy(&bits, from, size);
          bits >>= offset;
          if (offset + {{lanes}} > 8 * size) bits |= (uint64_t)from[size] << (8 * size - offset);
          return ({{imask}})(bits & {{allLanes}});

  - functor: storeIMask
    definitions:
      - target: any-c
        implementation: |
          uint8_t *const to = bitmap + (bit >> 3);
          const int size = ({{lanes}} + 7) / 8, offset = bit & 7;
          const uint64_t field = {{allLanes}};
          uint64_t bits = 0;
          if (offset != 0 || {{lanes}} < 8) memcpy(&bits, to, size);
          bits = (bits & ~(field << offset)) | (uint64_t)mask << offset;
          memcpy(to, &bits, size);
          const int written = 8 * size - offset;
          if (written < {{lanes}}) to[size] = (uint8_t)((to[size] & ~(field >> written)) | (uint64_t)mask >> written);

  - functor: clearFirst
    definitions:
      - target: any-c
        implementation: ({{imask}})(mask & (mask - 1))

  - functor: toBigInt
    definitions:
      - target: any-c
        implementation: mask
