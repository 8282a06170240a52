// Generates schemas/*.json from the validators. Run it with `npm run schemas`; a test fails when they are stale.
import { toJsonSchema } from "@valibot/to-json-schema";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import { forEachDrop, instanceSchema } from "../bindings/input/schema.js";
import { scenarioSchema } from "../bindings/scenario/schema.js";
import { studySchema } from "../bindings/study/plan/schema.js";

export const VALIDATORS = { instance: instanceSchema, scenario: scenarioSchema, study: studySchema };

/** Each `lazy` stands for a union, and each `custom` for a list whose entries are checked as they are converted. */
function convert(validator) {
  const json = toJsonSchema(validator, {
    typeMode: "input",
    overrideSchema({ valibotSchema }) {
      if (valibotSchema === forEachDrop && validator !== forEachDrop) return { $ref: "#/definitions/forEachDrop" };
      if (valibotSchema.type === "custom") return { type: "array", items: convert(valibotSchema.items) };
      if (valibotSchema.type === "nan") return { type: "null" };
      if (valibotSchema.type === "lazy") return convert(valibotSchema.getter(undefined));
    },
  });
  delete json.$schema;
  delete json.$defs;
  return json;
}

export function jsonSchemaOf(name) {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: `swipt-d2d ${name}`,
    ...convert(VALIDATORS[name]),
    ...(name === "instance" && { definitions: { forEachDrop: convert(forEachDrop) } }),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync("schemas", { recursive: true });
  for (const name of Object.keys(VALIDATORS)) {
    const filepath = `schemas/${name}.schema.json`;
    writeFileSync(
      filepath,
      await format(JSON.stringify(jsonSchemaOf(name)), { ...(await resolveConfig(filepath)), filepath }),
    );
  }
}
