import lanesmith from "lanesmith/vite";

export default { base: "./", plugins: [lanesmith()] };
