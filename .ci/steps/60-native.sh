# The C targets. Those that this machine lacks are reported as skipped.
[ "$(uname -sm)" = "Linux x86_64" ] || { echo "skipped: this step needs x86-64 Linux"; exit 0; }
need_packages gcc g++ libc6-dev qemu-user gcc-aarch64-linux-gnu g++-aarch64-linux-gnu libc6-dev-arm64-cross
mkdir -p .out/native

echo "Each header compiles with no warning as C and as C++, with and without its optional features."
check_header() {
  local prefix=$1 header=generated/include/$2.h flags
  shift 2
  read -ra flags < <(sed -n 's/.*Compile with: //p' "$header")
  for compile in "gcc -x c -std=c11" "g++ -x c++ -std=c++11"; do
    echo "#include \"$header\"" | $prefix$compile -Wall -Wextra -Werror -O2 "${flags[@]}" "$@" -c - -o /dev/null
  done
}
check_header "" sse4
check_header "" avx2
check_header "" avx512
check_header "" sse4 -march=icelake-server
check_header "" avx2 -march=icelake-server
check_header "" avx512 -march=sapphirerapids
check_header aarch64-linux-gnu- neon
check_header aarch64-linux-gnu- neon -march=armv8.2-a+dotprod+crypto

echo "A build for all x86 targets takes the best that an older processor has."
node bin/lanesmith.js build examples/dot.simd.ts --out .out/native --targets sse4,avx2,avx512
expect_on() {
  local code='import { fastDot } from "./.out/native/dot.simd.js";
    const ones = new Float32Array(99).fill(1);
    console.log(fastDot.target, String(fastDot(ones, ones)));'
  diff <(echo "$2 99") <(qemu-x86_64 -cpu "$1" "$(command -v node)" --input-type=module -e "$code" 2>/dev/null)
}
expect_on Nehalem sse4
expect_on Haswell avx2
# The processor has AVX2, but no system could save its registers.
expect_on Haswell,-xsave sse4

echo "Every primitive passes on every C target, beside guard pages and under the sanitizers."
node bin/lanesmith.js test --targets "neon avx512 +dotprod +pmull +vbmi +vbmi2 +vnni +bitalg +vpopcntdq +vpclmulqdq +gfni +bf16" --emulate --sanitize &
others=$!
node bin/lanesmith.js test --targets "sse4 avx2 +f16c +pclmul +vpclmulqdq +gfni" --sanitize || { kill "$others"; exit 1; }
wait "$others"

runnable=$(node bin/lanesmith.js targets --json |
  node -p 'JSON.parse(fs.readFileSync(0)).targets.filter((t) => t.language === "c" && t.runs).map((t) => t.name).join()')
[ ! -f ../shared/conformance/run.mjs ] || node ../shared/conformance/run.mjs --targets "$runnable"

echo "The tests of the array functions pass on $runnable."
trap 'rm -rf generated/native' EXIT
node bin/lanesmith.js native
node bin/lanesmith.js targets | grep "run on ${runnable##*,}"
npx vitest run test/array
