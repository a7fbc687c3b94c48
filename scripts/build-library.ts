// Builds generated/dist from the committed source, which it never rewrites.
import { buildDistribution } from "../generator/api/generate.js";
import { printDiagnostics } from "../generator/cli/output.js";
import { hasErrors } from "../generator/model/diagnostic.js";
import { BUILTIN_PACKAGE } from "../generator/model/paths.js";

const diagnostics = await buildDistribution(BUILTIN_PACKAGE);
printDiagnostics(diagnostics);
process.exitCode = hasErrors(diagnostics) ? 1 : 0;
