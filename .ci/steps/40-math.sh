npm run --silent math:coefficients -- --check
