family: resizing
extensions:
  - functor: loadPart
    definitions:
      - target: vsx
        implementation: |
          {{register}} v = {{splat 0}};
          memcpy(&v, array + index, sizeof v >> {{add quarter 1}});
          return v;

  - functor: storePart
    definitions:
      - target: vsx
        implementation: memcpy(array + index, &v, sizeof v >> {{add quarter 1}});
