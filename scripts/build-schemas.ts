// Writes the JSON Schemas that editors complete and check YAML with.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { PACKAGE_ROOT } from "../generator/model/paths.js";
import { configSchema } from "../generator/validate/config.js";
import { familySchema, PER_RESULT, targetSchema } from "../generator/validate/schema.js";

const targetAddition = targetSchema.pick({ target: true, optional: true, helpers: true }).required({ optional: true });

const SCHEMAS = {
  definitions: z
    .union([familySchema, targetSchema, targetAddition])
    .meta({ title: "Lanesmith primitives and targets" }),
  config: configSchema.meta({ title: "Lanesmith project options" }),
};

for (const [name, schema] of Object.entries(SCHEMAS)) {
  // Draft 7 is the newest that every editor knows.
  const json = z.toJSONSchema(schema, {
    target: "draft-7",
    io: "input",
    override({ zodSchema, jsonSchema }) {
      if (!PER_RESULT.has(zodSchema)) return;
      const one = { ...jsonSchema };
      for (const key of Object.keys(one)) if (key !== "description") delete jsonSchema[key];
      jsonSchema.anyOf = [one, { type: "array", items: one, minItems: 2 }];
    },
  });
  writeFileSync(join(PACKAGE_ROOT, "dist", `${name}.schema.json`), `${JSON.stringify(json, undefined, 2)}\n`);
}
