# What users wrote and stored with each release. That is not part of this project, so a checkout may lack it.
[ -f ../shared/released/run.mjs ] || { echo "skipped: the releases are not beside this checkout"; exit 0; }
node ../shared/released/run.mjs
