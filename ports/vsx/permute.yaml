family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: vsx
        implementation: |
          const {{register}} picked = {{#pickOfOne}}bytesOfLanes(({{u8.register}})indexes, {{bytes}}){{/pickOfOne}};
          return vec_and(picked, ({{register}})vec_cmplt(indexes, {{Unsigned.splat lanes}}));

  - functor: permuteTwo
    definitions:
      - target: vsx
        implementation: |
          const {{register}} picked = {{#pick}}bytesOfLanes(({{u8.register}})indexes, {{bytes}}){{/pick}};
          return vec_and(picked, ({{register}})vec_cmplt(indexes, {{Unsigned.splat (mul lanes 2)}}));

  - functor: shiftIn
    definitions:
      - target: vsx
        implementation: |
          const {{register}} a = previous, b = current;
          return {{#pick}}byteIndexes() + {{mul (sub lanes count) bytes}}{{/pick}};

  - functor: shuffleBytes
    definitions:
      - target: vsx
        implementation: |
          const {{register}} sources = { {{b0}}, {{b1}}, {{b2}}, {{b3}}, {{b4}}, {{b5}}, {{b6}}, {{b7}}, {{b8}}, {{b9}}, {{b10}}, {{b11}}, {{b12}}, {{b13}}, {{b14}}, {{b15}} };
          return vec_perm(a, b, sources);
