import { memoize } from "../../data/collections.ts";
import { conjoin } from "../../schema/conjunction.ts";
import { negated } from "../../schema/derive.ts";
import { merge } from "../../schema/merge.ts";
import type { Schema } from "../../spec/schema.ts";
import type { ComposedSchemaValidationRule, SchemaPart } from "../schema-rule.ts";

/**
 * What makes each consequence of a node apply. An absent one still gives the properties another
 * valid whole.
 */
const listConsequences = memoize(
  (node: Schema): { when: Schema; schema: Schema; label: string }[] => {
    const dependents = Object.entries(node.dependentSchemas ?? {});
    return [
      ...(node.if
        ? [
            { when: node.if, schema: node.then ?? {}, label: "Then" },
            { when: negated(node.if), schema: node.else ?? {}, label: "Else" },
          ]
        : []),
      ...dependents.map(([name, schema]) => ({
        when: { required: [name] },
        schema,
        label: `With ${name}`,
      })),
    ];
  },
);

export class ConditionalSchemaValidationRule implements ComposedSchemaValidationRule {
  readonly id = "testgen.rules.composed.ConditionalSchemaValidationRule";
  readonly keywords = ["then", "else", "dependentSchemas"];

  getRuleName(): string {
    return "Conditional";
  }

  *parts(whole: Schema): Iterable<SchemaPart> {
    if (whole.if === undefined && whole.dependentSchemas === undefined) {
      return;
    }
    for (const { when, schema, label } of merge(whole).$members.flatMap(listConsequences)) {
      yield {
        schema: conjoin(conjoin(whole, when), schema),
        prefix: "",
        adds: { schema, qualifier: label },
      };
    }
  }
}
