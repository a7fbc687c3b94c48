// A program that prints how many milliseconds it takes to import /array and make one call.
const start = performance.now();
const { dot } = await import("lanesmith/array");
dot(new Float32Array(1024), new Float32Array(1024));
const time = performance.now() - start;
console.log(time);

export {};
