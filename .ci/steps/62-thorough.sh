# The tests that `npm test` keeps off the C targets, for its time.
THOROUGH=1 npx vitest run test/library/{halves,fixed-width}.test.ts test/examples test/math test/native/porting.test.ts \
  test/compiler/{data,differential,random-loops}.test.ts
