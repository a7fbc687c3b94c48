# The benchmark is compiled, so that it cannot rot, but not run: CI machines are too noisy to judge speed.
npm --prefix bench ci --ignore-scripts
npm --prefix bench run build
