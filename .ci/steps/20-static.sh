npm run lint
npm run typecheck
node bin/lanesmith.js generate --check
