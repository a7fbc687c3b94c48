family: widths
extensions:
  - functor: widenLow
    definitions:
      - target: x86
        types: ints
        implementation: "{{mm}}_cvt{{signedT}}_{{Wide.t}}({{#lowHalf}}v{{/lowHalf}})"
      - target: x86
        types: f32
        implementation: |
          {{mm}}_cvtps_pd({{halfMm}}_castsi{{halfWidth}}_ps({{#lowHalf}}{{#toBits}}v{{/toBits}}{{/lowHalf}}))

  - functor: widenHigh
    definitions:
      - target: x86
        types: ints
        implementation: "{{mm}}_cvt{{signedT}}_{{Wide.t}}({{#highHalf}}v{{/highHalf}})"
      - target: x86
        types: f32
        implementation: |
          {{mm}}_cvtps_pd({{halfMm}}_castsi{{halfWidth}}_ps({{#highHalf}}{{#toBits}}v{{/toBits}}{{/highHalf}}))

  - functor: widenLowTo
    definitions:
      - target: x86
        types: i32
        to: f64
        implementation: "{{mm}}_cvtepi32_pd({{#lowHalf}}v{{/lowHalf}})"

  - functor: widenHighTo
    definitions:
      - target: x86
        types: i32
        to: f64
        implementation: "{{mm}}_cvtepi32_pd({{#highHalf}}v{{/highHalf}})"

  - functor: narrow
    definitions:
      - target: x86
        types: f64
        implementation: |
          const __m{{halfWidth}} first = {{mm}}_cvtpd_ps(low), second = {{mm}}_cvtpd_ps(high);
          return {{#f32.fromBits}}joinHalves((__m{{halfWidth}}i)first, (__m{{halfWidth}}i)second){{/f32.fromBits}};

  - functor: narrowTo
    definitions:
      - target: x86
        types: [i16, i32]
        implementation: "{{#inOrder}}{{mm}}_pack{{#unless to.isSigned}}u{{/unless}}s_{{t}}(low, high){{/inOrder}}"
      # The instruction reads its operands as signed.
      - target: x86
        types: [u16, u32]
        implementation: |
          const {{register}} limit = {{#splat}}{{to.maxValue}}{{/splat}};
          return {{#inOrder}}{{mm}}_packus_{{t}}({{mm}}_min_{{signedT}}(low, limit), {{mm}}_min_{{signedT}}(high, limit)){{/inOrder}};
      - target: x86
        types: f64
        to: i32
        implementation: |
          const {{register}} least = {{mm}}_set1_pd(INT32_MIN), greatest = {{mm}}_set1_pd(INT32_MAX);
          low = {{mm}}_min_pd({{mm}}_max_pd({{mm}}_and_pd(low, ({{register}})(low == low)), least), greatest);
          high = {{mm}}_min_pd({{mm}}_max_pd({{mm}}_and_pd(high, ({{register}})(high == high)), least), greatest);
          return joinHalves({{mm}}_cvttpd_epi32(low), {{mm}}_cvttpd_epi32(high));
