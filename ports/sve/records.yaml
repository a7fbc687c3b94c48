family: records
extensions:
  - functor: loadField2
    definitions:
      - target: sve
        implementation: svget2(svld2({{all}}, array + index), {{field}})

  - functor: loadField3
    definitions:
      - target: sve
        implementation: svget3(svld3({{all}}, array + index), {{field}})

  - functor: loadField4
    definitions:
      - target: sve
        implementation: svget4(svld4({{all}}, array + index), {{field}})

  - functor: storeInterleaved2
    definitions:
      - target: sve
        implementation: svst2({{all}}, array + index, svcreate2(a, b));

  - functor: storeInterleaved3
    definitions:
      - target: sve
        implementation: svst3({{all}}, array + index, svcreate3(a, b, c));

  - functor: storeInterleaved4
    definitions:
      - target: sve
        implementation: svst4({{all}}, array + index, svcreate4(a, b, c, d));
