family: compare
extensions:
  - functor: equal
    definitions:
      - target: rvv
        implementation: "{{compare}}eq(a, b, {{lanes}})"

  - functor: notEqual
    definitions:
      - target: rvv
        implementation: "{{compare}}ne(a, b, {{lanes}})"

  - functor: lessThan
    definitions:
      - target: rvv
        implementation: "{{compare}}lt{{u}}(a, b, {{lanes}})"

  - functor: lessEqual
    definitions:
      - target: rvv
        implementation: "{{compare}}le{{u}}(a, b, {{lanes}})"
