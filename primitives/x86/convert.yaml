family: convert
extensions:
  - functor: reinterpret
    definitions:
      - target: x86
        implementation: "{{#to.fromBits}}{{#toBits}}v{{/toBits}}{{/to.fromBits}}"
