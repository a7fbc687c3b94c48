# Lane cases derived from WebAssembly's test suite. They are not part of this project, so a checkout may lack them.
[ -f ../shared/conformance/run.mjs ] || { echo "skipped: the conformance cases are not beside this checkout"; exit 0; }
node ../shared/conformance/run.mjs
