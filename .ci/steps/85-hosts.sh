# Installs the packages outside the checkout, and runs them on each runtime and in a browser.
need_packages chromium git
npm --prefix test/hosts ci
npx vitest run --config test/hosts/vitest.config.ts
