family: convert
extensions:
  - functor: reinterpret
    definitions:
      - target: neon
        implementation: ({{to.register}})v
