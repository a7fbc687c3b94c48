need_packages chromium
THOROUGH=1 npx vitest run test/browser test/runtime/hosts.test.ts
