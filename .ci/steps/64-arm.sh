# Real Node on Arm, under QEMU. All is built outside the emulator. With EVERYTHING=1 it takes more than a sample.
[ "$(uname -sm)" = "Linux x86_64" ] || { echo "skipped: this step needs x86-64 Linux"; exit 0; }
need_arm_node
trap 'rm -rf generated/native' EXIT

targets=relaxed
sample=(test/arm test/examples test/compiler/random-loops test/array/{axes,promotion,orderings,matrices})
[ "${EVERYTHING:-}" != 1 ] || { targets="scalar simd128 relaxed" && sample=(); }

echo "Every primitive passes on $targets. WebAssembly's relaxed instructions differ on Arm."
node --import ./test/arm/children.js bin/lanesmith.js test --targets "$targets" &
wasm=$!
CC=aarch64-linux-gnu-gcc node bin/lanesmith.js native --targets neon || { kill "$wasm"; exit 1; }
wait "$wasm"

echo "So do the addon, the examples, the fuzzer and the array functions, on neon too."
npx vitest run --config test/arm/vitest.config.ts "${sample[@]}"
