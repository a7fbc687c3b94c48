family: lanes
extensions:
  - functor: extract
    definitions:
      - target: vsx
        implementation: v[{{lane}}]

  - functor: insert
    definitions:
      - target: vsx
        implementation: |
          v[{{lane}}] = ({{laneType}})x;
          return v;

  - functor: exchangeLanes
    definitions:
      - target: vsx
        implementation: "{{#pickOfOne}}byteIndexes() ^ {{mul distance bytes}}{{/pickOfOne}}"
