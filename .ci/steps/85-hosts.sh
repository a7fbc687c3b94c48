# Installs the packages outside the checkout, and runs them on each runtime and in a browser.
need_packages chromium git
need_runtimes
need_cached_dependencies
THOROUGH=1 npx vitest run --config test/hosts/vitest.config.ts
