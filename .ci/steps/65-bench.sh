# The benchmark is compiled, so that it cannot rot, but not run: CI machines are too noisy to judge speed.
need_peers
npm --prefix bench run build
