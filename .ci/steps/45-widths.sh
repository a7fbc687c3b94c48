# No portable body may assume a number of lanes. `npm test` covers 128 bits.
node bin/lanesmith.js test --targets reference --bits 64,256,512,1024
