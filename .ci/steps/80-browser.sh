# With a browser present, the tests in test/browser run instead of being skipped.
need_packages chromium
