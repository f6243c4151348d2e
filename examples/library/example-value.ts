import { SchemaExampleValueGeneratorFactory } from "openapi-testgen/example-value";

const values = new SchemaExampleValueGeneratorFactory({
  settings: { exampleValues: { email: { template: "user%s@example.org" } } },
}).create();

const team = {
  type: "object",
  required: ["code", "members"],
  properties: {
    code: { type: "string", pattern: "^[A-Z]{2}-\\d{3}$" },
    members: {
      type: "array",
      minItems: 2,
      uniqueItems: true,
      items: { type: "string", format: "email" },
    },
  },
};

console.log(JSON.stringify(values.generate(team)));
