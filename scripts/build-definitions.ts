// Parses the built-in YAML, so that no command has to.
import { preparseBuiltIn } from "../generator/load/preparsed.js";

preparseBuiltIn();
