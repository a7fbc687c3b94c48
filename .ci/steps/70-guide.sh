# Follows docs/authoring.md as a new user would, with the package as it would be published.
need_cached_dependencies
packed=$(mktemp -d)
trap 'rm -rf "$packed"' EXIT
npm pack --silent --ignore-scripts --pack-destination "$packed" >/dev/null
LANESMITH_TARBALL=$(echo "$packed"/*.tgz) npx vitest run test/generator/guide.test.ts
