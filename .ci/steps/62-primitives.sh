# Halves, vectors of a fixed size and the codecs, on the C targets too.
THOROUGH=1 npx vitest run test/library/halves.test.ts test/library/fixed-width.test.ts test/examples/codecs.test.ts
