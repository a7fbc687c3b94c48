# The prebuilt addons on each machine, from a sliced library, and the command line and the C targets under Wine.
[ "$(uname -sm)" = "Linux x86_64" ] || { echo "skipped: this step needs x86-64 Linux"; exit 0; }
need_packages gcc libc6-dev clang-19
need_arm_node
need_windows_node
npx vitest run --config test/release/vitest.config.ts
