# The targets of ports/, which no machine here has, under QEMU. It takes one of each family, or all with EVERYTHING=1.
[ "$(uname -sm)" = "Linux x86_64" ] || { echo "skipped: this step needs x86-64 Linux"; exit 0; }
need_packages qemu-user clang-19 lld-19 {gcc,g++}-aarch64-linux-gnu libc6-dev-{arm64,riscv64,ppc64el}-cross \
  libgcc-12-dev-{riscv64,ppc64el}-cross
sve=sve512 rvv=rvv128
[ "${EVERYTHING:-}" != 1 ] || sve="sve128 sve256 sve512" rvv="rvv128 rvv256"

echo "Every primitive passes, beside guard pages."
test_all() {
  node bin/lanesmith.js test --emulate --json --targets "$1" | node -e '
    const { ok, targets, skipped, failures, diagnostics } = JSON.parse(fs.readFileSync(0));
    console.table(targets);
    console.log(...skipped, ...failures, ...diagnostics);
    process.exit(ok && skipped.length === 0 ? 0 : 1);'
}
test_all "$sve +sve2" &
others=$!
test_all "$rvv vsx" || { kill "$others"; exit 1; }
wait "$others"

echo "The examples give the right results."
EMULATED="neon $sve $rvv vsx" npx vitest run test/examples

echo "Each family has a header that compiles with no warning, as C and as C++, and an addon."
out=.out/emulated
node bin/lanesmith.js generate --out "$out/library" --targets "sve256 rvv256 vsx"
check_family() {
  local target=$1 compiler=$2 flags
  read -ra flags < <(sed -n 's/.*Compile with: //p' "$out/library/include/$target.h")
  for language in "c -std=c11" "c++ -std=c++11"; do
    echo "#include \"$out/library/include/$target.h\"" |
      $compiler -x $language -Wall -Wextra -Werror -O2 "${flags[@]}" -c - -o /dev/null
  done
  # With a baseline, a target that does not build is an error.
  CC="$compiler ${3:-}" node bin/lanesmith.js build examples/*.simd.ts --out "$out/$target" --baseline "$target" >/dev/null
}
check_family sve256 aarch64-linux-gnu-gcc
check_family rvv256 "clang-19 --target=riscv64-linux-gnu" -fuse-ld=lld
check_family vsx "clang-19 --target=powerpc64le-linux-gnu" -fuse-ld=lld

echo "In Node on Arm, an addon takes the target of the processor's own length."
need_arm_node
CC=aarch64-linux-gnu-gcc node bin/lanesmith.js build examples/dot.simd.ts --out "$out/arm" \
  --targets "neon sve128 sve256 sve512 +sve2" >/dev/null
expect_on() {
  local code="import { fastDot } from './$out/arm/dot.simd.js';
    const ones = new Float32Array(99).fill(1);
    console.log(fastDot.target, String(fastDot(ones, ones)));"
  diff <(echo "$2 99") <(ARM_CPU=$1 test/arm/node --input-type=module -e "$code")
}
expect_on neoverse-n1 neon
expect_on a64fx sve512
expect_on max,sve-default-vector-length=32 sve256+sve2
expect_on max,sve-default-vector-length=128 neon
